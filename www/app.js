// Starts the control page.

import { setUpAccess } from "./access.js";
import { setUpBackup } from "./backup.js";
import { setUpChips } from "./chip.js";
import { setUpClicks } from "./clicks.js";
import { setUpCompose } from "./compose.js";
import { setUpEffect } from "./effect.js";
import { setUpEmbed } from "./embed.js";
import { setUpGallery } from "./gallery.js";
import { setUpGlyphs } from "./glyphs.js";
import { setUpHero } from "./hero.js";
import { setUpLink } from "./link.js";
import { connect, emit } from "./live.js";
import { setUpMasthead } from "./masthead.js";
import { setUpMessages } from "./messages.js";
import { setUpOverview } from "./overview.js";
import { setUpPalette } from "./palette.js";
import { setUpPlaylist } from "./playlist.js";
import { setUpSections } from "./sections.js";
import { setUpSequence } from "./sequence.js";
import { setUpSettings } from "./settings.js";
import { setUpUndo } from "./undo.js";
import { setUpUnlock } from "./unlock.js";
import { setUpValues } from "./values.js";

// Ages and counters change with no event. Only a section that is in view fetches them.
const AGEING_MS = 2000;

setUpClicks();
setUpUndo();
setUpMasthead();
setUpUnlock();
setUpAccess();
setUpHero();
setUpCompose();
setUpChips();
setUpPlaylist();
setUpMessages();
setUpValues();
setUpSequence();
setUpGallery();
setUpEffect();
setUpGlyphs();
setUpPalette();
setUpSettings();
setUpBackup();
setUpLink();
setUpEmbed();
setUpOverview();
setUpSections();

setInterval(() => document.hidden || emit("seconds"), AGEING_MS);
connect();
