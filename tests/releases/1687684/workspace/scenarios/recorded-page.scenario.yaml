version: 2
name: Recorded page
steps:
  - add: { name: map, action: pin.map }
    expect:
      outcome: launched
      module: map
      result: null
      view:
        - heading: Map
        - page: map
      pages:
        map: { zoom: 1 }

  - tap:
      in: map
      page: map
      on: zoom
      value: { zoom: 2 }
    expect:
      result: { zoom: 2 }
      view:
        - heading: Map
        - page: map
      pages:
        map: { zoom: 2 }

  - story: stop
    expect: { instance: map, state: stopped }
