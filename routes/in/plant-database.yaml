# Reads the plant's own database in one snapshot, and stores the tables if they are sound.
- onException:
    exception: [io.flowdispatch.store.Unavailable]
    redeliveryPolicy:
      maximumRedeliveries: "{{source.retries}}"
      redeliveryDelay: 10000
      allowRedeliveryWhileStopping: false

- route:
    id: pull
    from:
      uri: direct:pull
      steps:
        - process: { ref: queryPlantDatabase }
        - process: { ref: storePull }
