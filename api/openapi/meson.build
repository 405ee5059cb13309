openapi_json = custom_target(
  'openapi.json',
  output: 'openapi.json',
  command: [find_program('make.py'), meson.project_version(), '@OUTPUT@'],
  depend_files: files(
    'answers.py',
    'commands.py',
    'content.py',
    'effects.py',
    'hooks.py',
    'page.py',
    'parts.py',
    'rotation.py',
    'route.py',
    'schema.py',
    'settings.py',
    'sharing.py',
    'status.py',
    'watching.py',
  ),
)

api_sources += custom_target('openapi', input: openapi_json, output: 'openapi-files.c', command: embed)
api_sources += files('handler.c')
