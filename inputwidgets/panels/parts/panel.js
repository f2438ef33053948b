// The panels' part in the browser. They work without it, but each step then waits for the kernel.
if (!window.iwWatched) {
  window.iwWatched = new WeakMap();

  // Drawing ahead would only hold up moves that come closer together than this: a drag, or a held key.
  const HURRY_MS = 120;
  // The words follow the picture. Fading them any sooner would make every step flicker.
  const LATE_MS = 400;

  // Shows the pictures that ahead.py draws, and gives the function to call when a slider gets the focus.
  const watch = panel => {
    const own = selector => [...panel.querySelectorAll(selector)].find(e => e.closest('.iw-panel') === panel);
    const shelf = own('.iw-ahead .widget-html-content'), request = own('.iw-ahead input');
    const picture = own('.iw-canvas img');
    let cover, timer, movedAt = -Infinity, restsAt = 0;

    const follow = () => {
      clearTimeout(timer);
      const handle = document.activeElement;
      const name = handle?.closest('.widget-slider')?.className.match(/iw-slider-\w+/)?.[0];
      if (!name || handle.closest('.iw-panel') !== panel) return;
      const place = Number(handle.getAttribute('aria-valuenow')), stock = shelf.querySelector(`.${name}`);
      const ready = stock?.querySelector(`[data-place="${place}"]`);
      if (ready) {
        cover?.remove();
        cover = picture.parentElement.appendChild(ready);
        setTimeout(() => ready.classList.add('iw-late'), LATE_MS);
      } else if (!stock) {
        timer = setTimeout(() => {
          if (handle.matches('.noUi-active')) return moved();
          request.value = `${name} ${place} ${Date.now()}`;
          request.dispatchEvent(new Event('input', {bubbles: true}));
        }, restsAt - performance.now());
      }
    };

    const moved = () => {
      const now = performance.now();
      restsAt = now - movedAt < HURRY_MS ? now + HURRY_MS : now;
      movedAt = now;
      follow();
    };
    new MutationObserver(moved).observe(panel, {subtree: true, attributeFilter: ['aria-valuenow']});

    new MutationObserver(() => {
      // Until the kernel's picture is decoded, lifting the cover would flash the one before.
      const outdated = cover, lift = () => outdated.remove();
      if (outdated?.isConnected) picture.decode().then(lift, lift);
      for (const image of shelf.querySelectorAll('img')) image.decode().catch(() => {});
      follow();
    }).observe(shelf, {childList: true});
    return moved;
  };

  window.addEventListener('focusin', event => {
    const panel = event.target.closest?.('[class*=iw-slider-]')?.closest('.iw-panel');
    if (!panel) return;
    if (!iwWatched.has(panel)) iwWatched.set(panel, watch(panel));
    iwWatched.get(panel)();
  }, true);

  // Notebook 7 takes the arrow keys to move between cells, even from a slider. Its other keys still work.
  window.addEventListener('keydown', event => {
    if (event.target.closest?.('.iw-panel')) {
      event.target.toggleAttribute('data-lm-suppress-shortcuts', event.key.startsWith('Arrow'));
    }
  }, true);
}
