// Opens the claim that a link leads to, and traces the claim under the pointer.
function reveal(hash) {
  const claim = document.getElementById(decodeURIComponent(hash.slice(1)));
  if (claim instanceof HTMLDetailsElement) claim.open = true;
}

function trace(name) {
  const edges = [...document.querySelectorAll("#graph path")];
  const below = new Set(name ? [name] : []);
  for (const claim of below) {
    for (const edge of edges) if (edge.dataset.above === claim) below.add(edge.dataset.below);
  }
  const lit = new Set(below);
  for (const edge of edges) {
    const user = edge.dataset.below === name;
    if (user) lit.add(edge.dataset.above);
    edge.classList.toggle("lit", user || below.has(edge.dataset.above));
  }
  for (const node of document.querySelectorAll("#graph a")) {
    node.classList.toggle("dim", Boolean(name) && !lit.has(node.dataset.claim));
  }
}

reveal(location.hash);
for (const link of document.querySelectorAll("a")) {
  link.addEventListener("click", () => reveal(link.getAttribute("href")));
}
for (const node of document.querySelectorAll("#graph a")) {
  node.onmouseenter = node.onfocus = () => trace(node.dataset.claim);
  node.onmouseleave = node.onblur = () => trace(null);
}
