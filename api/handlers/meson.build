api_sources += files(
  'device.c',
  'glyphs.c',
  'messages.c',
  'missing.c',
  'pages.c',
  'queue.c',
  'screen.c',
  'settings.c',
  'status.c',
  'values.c',
)
