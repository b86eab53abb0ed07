version: 2
name: A person's verdict
timeoutMs: 60000
steps:
  - add: { name: greeter, action: pin.greet }
    expect: { result: 'Hello, world' }
  - check: The greeting is friendly.
