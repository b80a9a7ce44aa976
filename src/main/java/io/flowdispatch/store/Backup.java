package io.flowdispatch.store;

import io.flowdispatch.plant.BadInput;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;

/**
 * Copies the service's state to a stream and back, through the driver alone: the embedded database comes without
 * {@code pg_dump}. The form is a line with the schema's version, and then each table as {@code COPY} writes it.
 */
public final class Backup {
    private static final String FIRST_LINE = "-- flowdispatch backup, schema ";
    private static final String LAST_LINE = "-- end";
    private static final String END_OF_ROWS = "\\.";
    private static final Pattern COPY = Pattern.compile("COPY ([a-z_]+) FROM stdin;");

    /** A restore skips a version for each second since then: more than a service has made since the backup, or since an earlier restore of it. */
    private static final String VERSIONS_SKIPPED =
            "greatest(0, cast(extract(epoch from now() - '2026-01-01Z') as bigint))";

    private Backup() {}

    /** Writes one snapshot, also while the service runs. */
    public static void write(Login login, OutputStream out) throws IOException {
        try (Connection connection = connect(login);
                Statement statement = connection.createStatement()) {
            statement.execute("set transaction isolation level repeatable read read only");
            out.write((FIRST_LINE
                            + column(
                                            statement,
                                            "select version from flyway_schema_history where version is not null order by installed_rank desc")
                                    .get(0)
                            + "\n")
                    .getBytes(StandardCharsets.UTF_8));
            for (String table : tables(statement)) {
                out.write(("COPY " + table + " FROM stdin;\n").getBytes(StandardCharsets.UTF_8));
                connection.unwrap(PGConnection.class).getCopyAPI().copyOut("copy " + table + " to stdout", out);
                out.write((END_OF_ROWS + "\n").getBytes(StandardCharsets.UTF_8));
            }
            out.write((LAST_LINE + "\n").getBytes(StandardCharsets.UTF_8));
        } catch (SQLException e) {
            throw new Unavailable(
                    "The database " + login + " cannot be backed up. Check that the service has run on it. ("
                            + login.reason(e) + ")",
                    e);
        }
    }

    /**
     * Loads a backup, whole or not at all, under the schema that it was made with. The next start migrates that.
     *
     * @throws BadInput if it is none, or the database holds a plant
     */
    public static void restore(Login login, String source, BufferedReader in) throws IOException {
        String first = Objects.toString(in.readLine(), "");
        if (!first.matches(Pattern.quote(FIRST_LINE) + "\\d+")) {
            throw new BadInput(source, "This is not a backup. Name a file that \"flowdispatch backup\" wrote.");
        }
        String version = first.substring(FIRST_LINE.length());
        try {
            Flyway flyway = Database.migrations(Database.schema(login.url()))
                    .dataSource(
                            login.url(),
                            login.properties().getProperty("user"),
                            login.properties().getProperty("password"))
                    .target(version)
                    .load();
            flyway.migrate();
            if (!flyway.info().current().getVersion().getVersion().equals(version)) {
                throw new BadInput(
                        source,
                        "The database has a newer schema than the backup. Restore it into a new database, or a new data.dir.");
            }
            load(login, source, in);
        } catch (SQLException | FlywayException e) {
            throw new Unavailable(
                    "The backup cannot be loaded into " + login
                            + ". Check that it is whole, and not from a newer release. (" + login.reason(e) + ")",
                    e);
        }
    }

    private static void load(Login login, String source, BufferedReader in) throws SQLException, IOException {
        try (Connection connection = connect(login);
                Statement statement = connection.createStatement()) {
            if (!column(statement, "select 1 from plant_state where revision > 0")
                    .isEmpty()) {
                throw new BadInput(
                        "Restore",
                        "The database " + login
                                + " holds a plant already. Restore into a new database, or a new data.dir.");
            }
            statement.execute("truncate " + String.join(", ", tables(statement)));
            for (String line = next(source, in); !line.equals(LAST_LINE); line = next(source, in)) {
                if (!COPY.matcher(line).matches()) {
                    throw damaged(source);
                }
                CopyIn copy = connection.unwrap(PGConnection.class).getCopyAPI().copyIn(line);
                for (String row = next(source, in); !row.equals(END_OF_ROWS); row = next(source, in)) {
                    byte[] bytes = (row + "\n").getBytes(StandardCharsets.UTF_8);
                    copy.writeToCopy(bytes, 0, bytes.length);
                }
                copy.endCopy();
            }
            for (String table : List.of("dead_letter", "run_request")) {
                statement.execute(
                        "select setval(pg_get_serial_sequence('" + table + "', 'id'), max(id)) from " + table);
            }
            statement.execute("update plan_state set last_used = last_used + " + VERSIONS_SKIPPED);
            statement.execute("""
                    insert into run_request (scope, trigger, improve, budget_millis, cause, requested_at)
                    select 'plant', 'REPLAN', false, 0, 'restored from a backup', now() from plan_state where version > 0""");
            // Reading on to the end has a compressed stream check its sum.
            if (in.readLine() != null) {
                throw damaged(source);
            }
            connection.commit();
        }
    }

    private static Connection connect(Login login) throws SQLException {
        Connection connection = login.connect();
        connection.setSchema(Database.schema(login.url()));
        connection.setAutoCommit(false);
        return connection;
    }

    /** The scheduler's tasks are made anew from the requests. */
    private static List<String> tables(Statement statement) throws SQLException {
        return column(
                statement,
                "select tablename from pg_tables where schemaname = current_schema and tablename not in ('flyway_schema_history', 'scheduled_tasks') order by 1");
    }

    private static List<String> column(Statement statement, String sql) throws SQLException {
        List<String> values = new ArrayList<>();
        try (ResultSet rows = statement.executeQuery(sql)) {
            while (rows.next()) {
                values.add(rows.getString(1));
            }
        }
        return values;
    }

    private static String next(String source, BufferedReader in) throws IOException {
        return Optional.ofNullable(in.readLine()).orElseThrow(() -> damaged(source));
    }

    private static BadInput damaged(String source) {
        return new BadInput(source, "The backup is cut short or damaged, and nothing was loaded. Use another.");
    }
}
