# Messages from a RabbitMQ queue. One that is not through when the service stops goes back to the queue.
- route:
    id: rabbitmq
    precondition: "{{isSet:rabbitmq.in.queue}}"
    from:
      uri: spring-rabbitmq:default
      parameters:
        queues: "RAW({{rabbitmq.in.queue}})"
        autoDeclare: false
        disableReplyTo: true
        maximumRetryAttempts: 1
        rejectAndDontRequeue: false
        prefetchCount: 50
      steps:
        - setVariable: { name: deliveryId, header: CamelSpringRabbitmqMessageId }
        - to: direct:intake
