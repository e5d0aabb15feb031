import type { App } from "../state/app";

export function mountGallery(_app: App): void {}
