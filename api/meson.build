api = declare_dependency(dependencies: [daemon, libmicrohttpd])
