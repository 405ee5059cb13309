panel_sources = files(
  'base.c',
  'edc.c',
  'edc_glass.c',
  'edf_breach.c',
  'edf_leds.c',
  'edf_wall.c',
  'family.c',
  'paint.c',
  'panel.c',
  'png.c',
  'qedd9008.c',
  'terminal.c',
  'walldisplay.c',
  'walldisplay_frame.c',
  'wire.c',
)

panel_needs = [edf_firmware, libm, libpng]
panel = declare_dependency(
  # Without its own folder on the include path, where png.h would hide libpng's.
  link_with: static_library(
    'panel', panel_sources, dependencies: panel_needs, implicit_include_directories: false,
  ),
  dependencies: panel_needs,
)
