// The Share dialog: the link, its QR code, and the code that embeds the page.

import { link, parametersOf } from "./address.js";
import { post } from "./api.js";
import { byId, copy, element } from "./dom.js";
import { showRefusalIn } from "./notices.js";
import { isUpload } from "./uploads.js";

// Some servers and chat programs cut longer links short.
const LONGEST_LINK = 2000;
const LOOPBACK = /^(localhost|.*\.localhost|127\..*|0\.0\.0\.0|\[::1?\])$/;

/** `run()` is the run on screen, if there is one. */
export function startSharing(run) {
  const show = (text) => (byId("share-link").textContent = text);
  const offer = (id, text) => byId(id).addEventListener("click", () => copy(show(text()), byId(id), byId("share-link")));
  offer("share-copy", link);
  offer("share-embed", () => {
    const frame = Object.assign(element("iframe"), { src: link("embed"), title: document.title, width: "100%", height: 760 });
    return frame.outerHTML;
  });

  byId("share").addEventListener("click", async () => {
    const [caveat, address, code] = [linkCaveat(run()), link(), byId("share-qr")];
    const isLocal = LOOPBACK.test(location.hostname) && !caveat?.useless;
    const local = "This address works on this computer only. For a class, open the page by the computer's address on the network.";
    byId("share-caveat").textContent = [caveat?.text, isLocal && local].filter(Boolean).join(" ");
    show(caveat?.useless ? "" : address);
    for (const id of ["share-copy", "share-embed", "share-qr"]) byId(id).hidden = Boolean(caveat?.useless);
    byId("share-file").hidden = !caveat;
    byId("share-message").textContent = "";
    code.removeAttribute("src");
    byId("share-dialog").showModal();
    const reply = !caveat?.useless && (await post("qr", { link: address }, () => byId("share-dialog").open).catch(showRefusalIn(byId("share-message"))));
    if (reply) code.src = reply.image;
  });
}

function linkCaveat(run) {
  if (run && [...parametersOf(new URL(link())).values()].some(isUpload)) {
    return { useless: true, text: "A link cannot hold an uploaded network. Save the scenario and send the file." };
  }
  if (link().length > LONGEST_LINK) {
    return { useless: true, text: "This scenario is too long for a link. Save it and send the file." };
  }
  const text = "The link holds the settings now in force, but not the changes made during this run. The file holds both.";
  return run?.events?.length ? { text } : null;
}
