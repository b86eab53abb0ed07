version: 1
name: Hello is launched, then reused
steps:
  - add: { name: greeter, action: com.example.hello, parameters: { text: { value: world } } }
    expect: { outcome: launched, result: { greeting: 'Hello, world!' } }

  - add: { name: greeter, action: com.example.hello, parameters: { text: { value: again } } }
    expect: { outcome: reused, result: { count: 2 } }
