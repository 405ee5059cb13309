unit_dir = get_option('unit_dir')

configure_file(
  input: 'ledsignd.service.in',
  output: 'ledsignd.service',
  configuration: {
    'bindir': get_option('prefix') / get_option('bindir'),
    'config': config_dir / 'ledsignd.conf',
  },
  install_dir: unit_dir,
)
install_data('ledsignd-http.socket', 'ledsignd-raw.socket', install_dir: unit_dir)
install_data('ledsignd.sysusers', rename: 'ledsignd.conf', install_dir: 'lib/sysusers.d')
