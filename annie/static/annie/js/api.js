const domNode = document.getElementById("reference");
SwaggerUIBundle({
  domNode,
  url: domNode.dataset.schema,
  deepLinking: true,
  defaultModelsExpandDepth: -1,
  // Nothing may go to another host, and no token may stay in the browser.
  validatorUrl: null,
  persistAuthorization: false,
});
