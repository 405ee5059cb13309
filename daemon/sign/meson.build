daemon_sources += files(
  'alerts.c',
  'backup.c',
  'copy.c',
  'glyph_map.c',
  'items.c',
  'ledger.c',
  'parts.c',
  'rotation.c',
  'sequences.c',
  'sign.c',
  'state.c',
  'tracking.c',
)
