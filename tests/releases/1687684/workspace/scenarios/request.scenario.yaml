version: 2
name: A failed request that is handled
timeoutMs: 60000
steps:
  - add: { name: weather, action: pin.forecast }
    expect:
      result: { answer: 503 Try later, dropped: TypeError, refused: ECONNREFUSED }
      line: No forecast now
      sound: true
