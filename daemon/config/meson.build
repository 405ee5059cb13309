daemon_sources += files(
  'address.c',
  'assign.c',
  'config.c',
  'document.c',
  'flags.c',
  'ini.c',
  'keys.c',
  'mqtt.c',
  'secret_file.c',
  'signs.c',
)
