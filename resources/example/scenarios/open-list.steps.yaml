version: 2
steps:
  - add: { name: list, action: com.example.restaurants.browse }
    expect:
      outcome: launched
      module: restaurants
      view:
        - heading: Restaurants nearby
        - item: Saffron Garden
        - subtitle: Persian
        - item: Noodle Harbor
        - subtitle: Hand-pulled noodles
        - item: Casa Limón
        - subtitle: Oaxacan
