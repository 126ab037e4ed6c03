const PATHS = {
  wheel: "M5 12a7 7 0 1 0 14 0 7 7 0 1 0-14 0M12 2v20M2 12h20M5 5l14 14M19 5 5 19",
  overview: "M4 4h7v7H4zM13 4h7v7h-7zM4 13h7v7H4zM13 13h7v7h-7z",
  pause: "M9 5v14M15 5v14",
  resume: "M7 5v14l12-7z",
  promote: "M13 3 5 14h6l-1 7 8-11h-6z",
  retry: "M4 12a8 8 0 1 0 2.6-5.9L4 8.5M4 4v4.5h4.5",
  send: "M21 3 3 10l7 4 4 7zM21 3 10 14",
  remove: "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13",
  edit: "M4 20l1-4L16 5l3 3L8 19zM14 7l3 3",
  limits: "M4 8h9M17 8h3M4 16h3M11 16h9M15 5v6M9 13v6",
  search: "M4 11a7 7 0 1 0 14 0 7 7 0 1 0-14 0M16 16l4 4",
  close: "M7 7l10 10M17 7 7 17",
  warning: "M12 4 2.5 20h19zM12 10v4M12 17v.01",
  sun: "M8 12a4 4 0 1 0 8 0 4 4 0 1 0-8 0M12 2v2M12 20v2M2 12h2M20 12h2M5 5l1.5 1.5M17.5 17.5 19 19M19 5l-1.5 1.5M6.5 17.5 5 19",
  moon: "M20 14A8 8 0 1 1 10 4a7 7 0 0 0 10 10",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
