import "./pages.css";
import { mountCatalogue } from "./catalogue";
import { mountJoin } from "./join";
import { mountPractice } from "./practice";
import { mountWork } from "./work";

const main = document.querySelector("main");
if (main?.id === "catalogue") mountCatalogue();
else if (main?.id === "practice") mountPractice(main);
else if (location.pathname.endsWith("/join")) mountJoin();
else void mountWork();
