config_dir = get_option('prefix') / get_option('sysconfdir') / 'ledsignd'

install_data(
  'ledsignd.conf', '70-ledsignd.rules', 'avahi.service',
  install_dir: get_option('datadir') / 'doc/ledsignd/examples',
)
meson.add_install_script('install-config.sh', files('ledsignd.conf'), config_dir)
