# A replan, from the stored tables.
- route:
    id: replan
    errorHandler: { noErrorHandler: {} }
    from:
      uri: direct:replan
      steps:
        - process: { ref: solve }
        - process: { ref: storePlan }
