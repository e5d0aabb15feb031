import "../exercise/pages.css";
import "./teacher.css";
import { mountTeaching } from "./teach";
import { mountWorksheet } from "./worksheet";

if (document.getElementById("worksheet")) mountWorksheet();
else mountTeaching();
