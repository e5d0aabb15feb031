import { once, request } from "../api";
import type { Source, Structure } from "../protocol";

export interface Example extends Source {
  slug: string;
  group: string;
  title: string;
  summary: string;
  structure: Structure;
}

export const fetchExamples = once(async () => (await request<{ examples: Example[] }>("/api/examples")).examples);
