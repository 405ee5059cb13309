// Starts the control page.

import { setUpCompose } from "./compose.js";
import { setUpContent } from "./content.js";
import { setUpEffect } from "./effect.js";
import { setUpGallery } from "./gallery.js";
import { setUpGlyphs } from "./glyphs.js";
import { setUpHero } from "./hero.js";
import { setUpLink } from "./link.js";
import { connect, emit } from "./live.js";
import { setUpMasthead } from "./masthead.js";
import { setUpPalette } from "./palette.js";
import { setUpSections } from "./sections.js";
import { setUpSettings } from "./settings.js";
import { setUpUnlock } from "./unlock.js";

// Ages and counters change with no event. Only a section that is in view fetches them.
const AGEING_MS = 2000;

setUpMasthead();
setUpUnlock();
setUpHero();
setUpCompose();
setUpGallery();
setUpEffect();
setUpContent();
setUpGlyphs();
setUpPalette();
setUpSettings();
setUpLink();
setUpSections();

setInterval(() => document.hidden || emit("seconds"), AGEING_MS);
connect();
