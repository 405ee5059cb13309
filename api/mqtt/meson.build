# These need no MQTT library, so their unit tests run in any build.
api_sources += files(
  'command.c',
  'discovery.c',
  'follow.c',
  'outbox.c',
  'records.c',
  'topics.c',
)

mqtt_needs = []
if libmosquitto.found() and openssl.found()
  mqtt_needs = [libmosquitto, openssl]
  api_sources += files(
    'backups.c',
    'broker.c',
    'client.c',
    'credentials.c',
    'fault.c',
    'inbox.c',
    'mqtt.c',
    'reconcile.c',
    'reporter.c',
    'sync.c',
  )
else
  api_sources += files('absent.c')
endif
