format: 1
base: silent
name: tcp-listen
attachment: {kind: tcp, listen: '127.0.0.1:8001'}
start: router $local_port
