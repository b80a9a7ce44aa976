# Messages from a Kafka topic. After each poll, the offsets of the messages that are through are committed.
- route:
    id: kafka
    precondition: "{{isSet:kafka.in.topic}}"
    from:
      uri: kafka:{{kafka.in.topic}}
      parameters:
        groupId: "RAW({{kafka.in.group}})"
        autoOffsetReset: earliest
        isolationLevel: read_committed
        autoCommitEnable: false
        allowManualCommit: true
        breakOnFirstError: true
        sessionTimeoutMs: 10000
        pollTimeoutMs: 1000
      steps:
        - setVariable:
            name: deliveryId
            simple: ${header[kafka.TOPIC]}/${header[kafka.PARTITION]}/${header[kafka.OFFSET]}/${header[kafka.TIMESTAMP]}
        - to: direct:intake
