<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <charset>UTF-8</charset>
      <pattern>%d{yyyy-MM-dd'T'HH:mm:ssXXX} %-5level %logger{0}: %msg%n</pattern>
    </encoder>
  </appender>
  <appender name="brief" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <charset>UTF-8</charset>
      <pattern>%d{yyyy-MM-dd'T'HH:mm:ssXXX} %-5level %logger{0}: %msg %replace(%ex{0}){'\R.*', ''}%nopex%n</pattern>
    </encoder>
  </appender>
  <logger name="io.flowdispatch" level="INFO"/>
  <!-- While the database is away, these would print a stack trace at every poll. Its failures reach our own code. -->
  <logger name="com.github.kagkarlsson" additivity="false">
    <appender-ref ref="brief"/>
  </logger>
  <logger name="com.zaxxer.hikari" level="ERROR"/>
  <logger name="org.hibernate.orm.jdbc.error" level="OFF"/>
  <logger name="io.zonky" level="OFF"/>
  <!-- These would report a broker's outage every second. The service reports it once. -->
  <logger name="org.springframework.amqp" level="OFF"/>
  <logger name="org.apache.camel.component.springrabbit" level="OFF"/>
  <logger name="com.rabbitmq" level="OFF"/>
  <!-- A route's failure goes back to whatever started the route, which reports it once. -->
  <logger name="org.apache.camel.processor.errorhandler" level="OFF"/>
  <root level="WARN">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
