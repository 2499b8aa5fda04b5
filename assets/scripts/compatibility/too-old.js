// Tells a browser that is too old for the dashboard so. It is ES5, which any browser can read.
(function () {
  // Safari learned this and private methods, the newest syntax in the scripts, in the same release.
  // The syntax itself cannot be tried, because the content security policy forbids eval.
  if (window.CSS && CSS.supports("aspect-ratio", "1")) return;

  var sentence = document.createElement("p");
  sentence.className = "notice";
  sentence.setAttribute("role", "alert");
  sentence.textContent =
    "This browser is too old for USM Explorer, which needs iOS 15, Safari 15 or Chrome 100, or later.";
  document.body.insertBefore(sentence, document.body.firstChild);
  document.body.removeAttribute("inert");

  var style = document.createElement("style");
  style.textContent = "body > * { display: none; } body > .notice:last-of-type { display: block; }";
  document.head.appendChild(style);
})();
