import type { App } from "../state/app";
import type { Canvas } from "./canvas";

export function mountSketch(_app: App, _graph: Canvas): void {}
