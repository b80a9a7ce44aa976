package io.flowdispatch;

import io.flowdispatch.store.EmbeddedDatabase;
import io.flowdispatch.store.Login;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;

/** One PostgreSQL for all tests of the service: the one that TEST_POSTGRES_URL names, or else an embedded one. */
public final class TestDatabase {
    private static final Login SERVER = server();
    private static final List<String> MADE = new CopyOnWriteArrayList<>();

    private TestDatabase() {}

    /** A new, empty database, which is dropped when the JVM ends. */
    public static Login create() {
        String name = "flowdispatch_test_" + UUID.randomUUID().toString().replace("-", "");
        execute(SERVER, "create database " + name);
        MADE.add(name);
        return new Login(SERVER.url().replaceFirst("(//[^/]*/)[^?]*", "$1" + name), SERVER.user(), SERVER.password());
    }

    /** Cuts a database off from its clients, or lets them in again. */
    public static void setReachable(Login database, boolean reachable) {
        String name = database.url().replaceFirst(".*//[^/]*/([^?]*).*", "$1");
        execute(
                SERVER,
                "alter database " + name + " allow_connections " + reachable,
                "select pg_terminate_backend(pid) from pg_stat_activity where datname = '" + name + "' and not "
                        + reachable);
    }

    public static void execute(Login login, String... statements) {
        try (Connection connection = login.connect();
                Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The first column of a query's rows. */
    public static List<String> query(Login login, String sql) {
        try (Connection connection = login.connect();
                Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            List<String> values = new ArrayList<>();
            while (rows.next()) {
                values.add(rows.getString(1));
            }
            return values;
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Login server() {
        String url = System.getenv("TEST_POSTGRES_URL");
        EmbeddedDatabase embedded = url == null ? EmbeddedDatabase.start(Path.of("target/test-postgres")) : null;
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            try (embedded) {
                MADE.forEach(name -> execute(SERVER, "drop database " + name + " with (force)"));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }));
        return embedded == null ? new Login(url, "", "") : embedded.login();
    }
}
