# Writes each plan to the drop folder, publish.folder.
- route:
    id: files
    from:
      uri: outbox:files
      steps:
        - process: { ref: writeDropFolder }
