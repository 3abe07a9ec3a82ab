from axe_playwright_python.sync_playwright import Axe

WCAG_22_AA = {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]}
# Only these of its rules depend on the theme.
COLOURS = {"type": "rule", "values": ["color-contrast", "link-in-text-block"]}


def violations(page, rules=WCAG_22_AA):
    """What axe finds on the page as it stands."""
    options = {"runOnly": rules, "resultTypes": ["violations"]}
    return [
        f"{page.url} {found['id']}: {node['html'][:160]} {node['failureSummary']}"
        for found in Axe().run(page, options=options).response["violations"]
        for node in found["nodes"][:3]
    ]
