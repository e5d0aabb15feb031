import "./pages.css";
import { mountCatalogue } from "./catalogue";
import { mountCourse } from "./course";
import { mountJoin } from "./join";
import { mountOwnLink } from "./own-link";
import { mountPractice } from "./practice";

const main = document.querySelector("main");
if (main?.id === "catalogue") mountCatalogue();
else if (main?.id === "practice") mountPractice(main);
else if (location.pathname.endsWith("/join")) mountJoin();
else if (main?.id === "course") mountCourse();
else mountOwnLink();
