import { once, request } from "../api";
import type { Edge, Source, Structure } from "../protocol";

export interface Example extends Source {
  slug: string;
  group: string;
  title: string;
  summary: string;
  structure: Structure;
  terms?: Edge[];
}

export const fetchExamples = once(async () => (await request<{ examples: Example[] }>("/api/examples")).examples);
