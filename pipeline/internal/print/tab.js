// What the printer does inside a tab. Each function resolves to { unfit, headings }.
globalThis.calcpack = (() => {
  const inch = 96;
  const tallestTitleBlock = 3.5 * inch;
  const unfit = (problem, what) => ({ unfit: { problem, what } });
  const printable = new Set();
  const hiding = document.createElement("style");

  function hideIn(media) {
    hiding.textContent = `@media ${media} { main, .watermark { display: none !important } }`;
    return {};
  }

  async function prepare() {
    // The report would be laid out three times: for the screen, for print at the window's size, and on its pages.
    hideIn(`screen, (width: ${innerWidth}px) and (height: ${innerHeight}px)`);
    document.head.append(hiding);
    const faces = [...document.fonts];
    await Promise.allSettled(faces.map((face) => face.load()));
    const failed = faces.find((face) => face.status !== "loaded");
    return failed ? unfit("font", `${failed.family} (${failed.weight}, ${failed.style})`) : {};
  }

  // A character that no font has is drawn just as one that Unicode will never assign.
  function findUnprintable(characters) {
    const context = new OffscreenCanvas(48, 48).getContext("2d", { willReadFrequently: true });
    context.font = "32px " + getComputedStyle(document.documentElement).fontFamily;
    const draw = (character) => {
      context.clearRect(0, 0, 48, 48);
      context.fillText(character, 4, 36);
      return new Uint32Array(context.getImageData(0, 0, 48, 48).data.buffer);
    };
    const box = draw("\u{10FFFD}");
    return characters.filter((character) => {
      const missing = !/[\p{Z}\p{Cf}\p{Variation_Selector}]/u.test(character) && draw(character).every((pixel, i) => pixel === box[i]);
      if (!missing) printable.add(character);
      return missing;
    });
  }

  async function show({ HTML, Rare, Marker }) {
    const parsed = document.createElement("template");
    parsed.innerHTML = HTML;
    // The page's policy stops these from loading anything, but not a <meta> from navigating.
    for (const element of parsed.content.querySelectorAll("meta, base, link, script, iframe, object, embed")) element.remove();

    // Chromium writes a destination only for what some link leads to.
    const links = document.createElement("div");
    links.hidden = true;
    const makeDestination = (element, id) => {
      element.id = id;
      links.append(Object.assign(document.createElement("a"), { href: "#" + id }));
    };
    makeDestination(parsed.content.querySelector("main"), Marker);
    const headings = [...parsed.content.querySelectorAll("main h2, main h3")].map((heading, i) => {
      makeDestination(heading, "heading-" + i);
      return { title: heading.textContent.trim(), level: Number(heading.tagName[1]), destination: heading.id };
    });
    document.body.replaceChildren(parsed.content, links);

    for (const image of document.images) {
      try {
        await image.decode();
      } catch {
        return unfit("image", (image.getAttribute("src") ?? "").slice(0, 60));
      }
    }
    const unchecked = [...Rare].filter((character) => !printable.has(character));
    const missing = unchecked.length ? findUnprintable(unchecked) : [];
    if (missing.length) return unfit("glyph", missing.join(""));

    const height = document.querySelector(".title-block")?.offsetHeight ?? 0;
    if (height > tallestTitleBlock) return unfit("tall", (height / inch).toFixed(1));
    document.querySelector("main")?.style.setProperty("--title-block-height", height + "px");
    // Figures follow the one page, and must not make it shrink.
    const figures = [...document.querySelectorAll(".one-page ~ .figures")];
    for (const section of figures) section.hidden = true;
    fitOnePage(height);
    for (const section of figures) section.hidden = false;
    return { headings };
  }

  // Shrinks what a template marks as one page until it is. Past a readable size it runs on instead.
  function fitOnePage(titleBlock) {
    const content = document.querySelector(".one-page");
    if (!content) return;
    const main = content.closest("main");
    const before = main.style.cssText;
    main.style.cssText += `display: flow-root !important; padding-block: 0;
      width: calc(var(--page-width) - var(--margin-left) - var(--margin-right));
      height: calc(var(--page-height) - var(--margin-top) - var(--margin-bottom) - ${titleBlock}px - 0.3in)`;
    const fits = (percent) => {
      content.style.zoom = percent / 100;
      return main.scrollHeight <= main.clientHeight;
    };
    // The least keeps the smallest type at 7 pt. What needs a second page anyway has room at its full size.
    if (![100, 96, 92, 89, 86, 83].some(fits)) content.style.zoom = 1;
    main.style.cssText = before;
  }

  function findTooWide() {
    hideIn("screen");
    document.body.style.width = "calc(var(--page-width) - var(--margin-left) - var(--margin-right))";
    const edge = document.body.getBoundingClientRect().right + 1;
    const over = [...document.querySelectorAll("main *, .title-block *")].find(
      (element) => !element.closest("svg > *") && (element.getBoundingClientRect().right > edge ||
        (element.childElementCount === 0 && element.getBoundingClientRect().left + element.scrollWidth > edge)));
    if (!over) return {};
    return unfit("wide", over.closest("[data-name]")?.dataset.name ?? `the text “${over.textContent.trim().slice(0, 40)}”`);
  }

  return { prepare, show, hideIn, findTooWide };
})()
