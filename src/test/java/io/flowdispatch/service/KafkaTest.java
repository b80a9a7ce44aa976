package io.flowdispatch.service;

import static org.awaitility.Awaitility.await;

import io.flowdispatch.format.Json;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.security.auth.SecurityProtocol;
import org.apache.kafka.common.security.plain.PlainLoginModule;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.test.JaasUtils;
import org.apache.kafka.common.test.KafkaClusterTestKit;
import org.apache.kafka.common.test.TestKitNodes;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;

/** On a Kafka broker in this JVM, which asks for a password. */
class KafkaTest extends BrokerTestBase {
    private static KafkaClusterTestKit cluster;

    private KafkaProducer<String, String> producer;
    private KafkaConsumer<String, String> consumer;

    @BeforeAll
    static void startBroker() throws Exception {
        cluster = new KafkaClusterTestKit.Builder(new TestKitNodes.Builder()
                        .setCombined(true)
                        .setNumBrokerNodes(1)
                        .setNumControllerNodes(1)
                        .setBrokerSecurityProtocol(SecurityProtocol.SASL_PLAINTEXT)
                        .setControllerSecurityProtocol(SecurityProtocol.SASL_PLAINTEXT)
                        .build())
                .setConfigProp("offsets.topic.replication.factor", "1")
                .setConfigProp("offsets.topic.num.partitions", "1")
                .setConfigProp("group.initial.rebalance.delay.ms", "0")
                .build();
        cluster.format();
        cluster.startup();
        cluster.waitForReadyBrokers();
    }

    @AfterAll
    static void stopBroker() throws Exception {
        cluster.close();
    }

    @BeforeEach
    void connect() throws Exception {
        settings.putAll(Map.of(
                "kafka.brokers",
                cluster.bootstrapServers(),
                "kafka.user",
                JaasUtils.KAFKA_PLAIN_ADMIN,
                "kafka.password",
                JaasUtils.KAFKA_PLAIN_ADMIN_PASSWORD,
                "kafka.in.topic",
                name + ".in",
                "kafka.in.group",
                name,
                "kafka.out.topic",
                name + ".out"));
        Map<String, Object> login = Map.of(
                "bootstrap.servers",
                cluster.bootstrapServers(),
                "security.protocol",
                "SASL_PLAINTEXT",
                "sasl.mechanism",
                "PLAIN",
                "sasl.jaas.config",
                PlainLoginModule.class.getName()
                        + " required username=\"%s\" password=\"%s\";"
                                .formatted(JaasUtils.KAFKA_PLAIN_ADMIN, JaasUtils.KAFKA_PLAIN_ADMIN_PASSWORD));
        try (Admin admin = Admin.create(login)) {
            admin.createTopics(Stream.of(".in", ".out")
                            .map(end -> new NewTopic(name + end, 1, (short) 1))
                            .toList())
                    .all()
                    .get();
        }
        producer = new KafkaProducer<>(login, new StringSerializer(), new StringSerializer());
        consumer = new KafkaConsumer<>(login, new StringDeserializer(), new StringDeserializer());
        consumer.assign(List.of(new TopicPartition(name + ".out", 0)));
        consumer.seekToBeginning(consumer.assignment());
    }

    @AfterEach
    void disconnect() {
        producer.close();
        consumer.close();
    }

    @Override
    void awaitList(String key, String... orders) {
        await().atMost(Client.PATIENCE).pollInSameThread().until(() -> {
            consumer.poll(Duration.ofMillis(100)).forEach(record -> lists.put(record.key(), record.value()));
            return lists.containsKey(key)
                    && Set.copyOf(Client.orders(Json.read(lists.get(key)).path("data")))
                            .equals(Set.of(orders));
        });
    }

    @Override
    void send(String body, Map<String, String> headers) throws Exception {
        ProducerRecord<String, String> record = new ProducerRecord<>(name + ".in", body);
        headers.forEach((header, value) -> record.headers().add(header, value.getBytes(StandardCharsets.UTF_8)));
        producer.send(record).get();
    }

    @Override
    String attributePrefix() {
        return "ce_";
    }

    @Override
    String key(String line, String machine) {
        return line;
    }
}
