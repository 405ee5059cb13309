unit_tests += {
  'api-body': files('test_body.c'),
  'api-routes': files('test_routes.c'),
  'api-access': files('test_access.c'),
  'api-events': files('test_events.c'),
  'api-mqtt': files('test_mqtt.c'),
  'api-mqtt-records': files('test_mqtt_records.c'),
  'api-mqtt-absent': files('test_mqtt_absent.c', '../../../api/mqtt/absent.c'),
}

# The integration tests hold the route table against real answers and the API reference.
executable('list-routes', 'list_routes.c', dependencies: api)
