# A replan, from the stored tables.
- errorHandler:
    noErrorHandler: {}

- route:
    id: replan
    from:
      uri: direct:replan
      steps:
        - process: { ref: solve }
        - process: { ref: storePlan }
