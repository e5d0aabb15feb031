import "./learn.css";
import { mountGalleryDialog } from "../views/gallery";
import { startFigure } from "./figure";

mountGalleryDialog();

const observer = new IntersectionObserver(
  (entries) => {
    for (const { target, isIntersecting } of entries) {
      if (!isIntersecting) continue;
      observer.unobserve(target);
      void startFigure(target as HTMLElement);
    }
  },
  { rootMargin: "200px" },
);
for (const figure of document.querySelectorAll(".live")) observer.observe(figure);
