version: 2
name: A module with a page
timeoutMs: 60000
steps:
  - add: { name: map, action: pin.map }
    expect: { pages: { map: { zoom: 1 } }, not: { text: Only the page says this. } }
  - tap: { in: map, page: map, on: zoom, value: { zoom: 2 } }
    expect:
      result: { zoom: 2 }
      pages: { map: { zoom: 2 } }
      view: [{ heading: Map }, { page: map }]
      sound: true
