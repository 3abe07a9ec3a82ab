const domNode = document.getElementById("reference");
SwaggerUIBundle({
  domNode,
  url: domNode.dataset.schema,
  // It would put a link inside each button, which a screen reader cannot announce.
  deepLinking: false,
  defaultModelsExpandDepth: -1,
  // Its colours lack contrast.
  syntaxHighlight: false,
  // Nothing may go to another host, and no token may stay in the browser.
  validatorUrl: null,
  persistAuthorization: false,
});

// Swagger UI leaves a long answer out of the keyboard's reach, and one button without a name.
new MutationObserver(() => {
  for (const code of domNode.querySelectorAll("pre.microlight:not([tabindex])")) code.tabIndex = 0;
  domNode.querySelector(".close-modal")?.setAttribute("aria-label", "Close");
}).observe(domNode, { childList: true, subtree: true });
