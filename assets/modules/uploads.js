// The visitor's own networks, by name. They last as long as the tab.

const PREFIX = "upload-";
const held = new Map();

export const isUpload = (name) => String(name).startsWith(PREFIX);

export function keepUpload(name, network) {
  held.set(name, network);
  try {
    // Storage is small, and only a reload or another page needs it, for the latest network.
    Object.keys(sessionStorage).filter(isUpload).forEach((key) => sessionStorage.removeItem(key));
    sessionStorage.setItem(name, JSON.stringify(network));
  } catch {
    // It is too large to outlive this page.
  }
}

export function findUpload(name) {
  return held.get(name) ?? JSON.parse(sessionStorage.getItem(name));
}
