// What the checked scripts use but do not define: Dash, Plotly, and the older, unchecked modules.

type Figure = { data: any[]; layout: any };

interface Window {
  Plotly: any;
  dash_clientside: { no_update: unknown; set_props(id: string, properties: object): void; usm: object };
  dash_component_api: { getLayout(id: string): { props: Record<string, any> } };
}

// compatibility/built-ins.js supplies these.
interface Array<T> {
  at(index: number): T | undefined;
  findLastIndex(matches: (item: T) => unknown): number;
}

declare module "*/modules/dom.js" {
  export const byId: (id: string) => HTMLElement;
  export const count: (number: number) => string;
  export const element: (tag: string, ...children: (Node | string)[]) => HTMLElement;
  export const showButton: (button: HTMLElement, icon: string, text: string) => void;
  export const wantsStillness: () => boolean;
  export const theme: () => "light" | "dark";
  export const onThemeChange: (listener: () => void) => void;
  export const throttled: (ms: number, action: () => void) => () => void;
  export const download: (name: string, content: BlobPart) => void;
  export const copy: (text: string, button: HTMLElement, shown: HTMLElement) => Promise<void>;
}

declare module "*/modules/hurry.js" {
  export const hurry: () => () => void;
  export const calm: () => Promise<void> | null;
}

declare module "*/modules/cursor.js" {
  export class Cursor {
    at: number | null;
    constructor(
      box: HTMLElement,
      things: { count(): number; stride?(): number; describe(index: number): string; pick(index: number): void; onMove?(): void },
    );
  }
}

declare module "*/modules/discs.js" {
  export class Discs {
    constructor(context: CanvasRenderingContext2D, discs: { x: number; y: number; radius: number }[]);
    paint(colourOf: (index: number) => number[]): void;
  }
}

declare module "*/modules/history.js" {
  export class History {
    script: Messages.SavedChange[];
    restart(query: string, script: Messages.SavedChange[]): void;
    changed(t: number, query: string, text: string): void;
    planted(t: number, label: string, variant: number): void;
    upTo(t: number, query: string): Messages.Run;
  }
}

declare module "*/modules/pen.js";
