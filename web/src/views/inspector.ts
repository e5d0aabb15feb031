import type { App } from "../state/app";

export function mountInspector(_app: App): void {}
