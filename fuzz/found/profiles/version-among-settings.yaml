format: 1
name: x
settings: {version: 3}
