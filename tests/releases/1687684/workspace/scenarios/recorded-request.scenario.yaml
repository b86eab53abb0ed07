version: 2
name: Recorded request
steps:
  - add: { name: weather, action: pin.forecast }
    expect:
      outcome: launched
      module: weather
      result: { answer: 503 Try later, dropped: TypeError, refused: ECONNREFUSED }
      view:
        - text: No forecast now

  - story: stop
    expect: { instance: weather, state: stopped }
