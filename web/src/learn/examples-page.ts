import { byId } from "../lib/dom";
import { listExamples } from "../views/gallery";

void listExamples(byId("gallery-groups"));
