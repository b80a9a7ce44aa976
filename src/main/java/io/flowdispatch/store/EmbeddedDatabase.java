package io.flowdispatch.store;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Comparator;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A PostgreSQL server of the service's own, with its programs, data, password and log in one folder. */
public final class EmbeddedDatabase implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(EmbeddedDatabase.class);
    private static final String USER = "postgres";
    private static final Duration START_WAIT = Duration.ofSeconds(60);
    private static final Duration STOP_WAIT = Duration.ofSeconds(5);

    private static final int PORT_LINE = 3;
    private static final int WATCH_SECONDS = 2;

    private final Path folder;
    private final Path cluster;
    private final FileChannel lock;
    private final ScheduledExecutorService watchdog = Executors.newSingleThreadScheduledExecutor();
    private EmbeddedPostgres server;
    private final Login login;

    private EmbeddedDatabase(Path folder, FileChannel lock) throws IOException, SQLException {
        this.folder = folder;
        this.lock = lock;
        cluster = folder.resolve("cluster");
        stopOrphan();
        // The marker stands while the cluster is being made. If it is found, that was cut short and holds no data.
        Path unfinished = folder.resolve("unfinished");
        if (Files.exists(unfinished) || !Files.exists(cluster)) {
            LOG.info("Creating the embedded database in {}", folder);
            Files.write(unfinished, new byte[0]);
            delete(cluster);
            delete(folder.resolve("programs"));
            Files.writeString(
                    folder.resolve("password"),
                    UUID.randomUUID().toString(),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.TRUNCATE_EXISTING,
                    StandardOpenOption.SYNC);
        }
        String password = Files.readString(folder.resolve("password")).strip();
        server = startServer(password, 0);
        login = login(String.valueOf(server.getPort()), password);
        Files.deleteIfExists(unfinished);
        var unused =
                watchdog.scheduleWithFixedDelay(this::restartIfStopped, WATCH_SECONDS, WATCH_SECONDS, TimeUnit.SECONDS);
    }

    /**
     * Starts the server, and makes it first if the folder is new.
     *
     * @throws Unavailable if another process uses the folder, or the server does not start
     */
    public static EmbeddedDatabase start(Path folder) {
        FileChannel lock = lock(folder);
        try {
            return new EmbeddedDatabase(folder.toRealPath(), lock);
        } catch (IOException | SQLException | IllegalStateException e) {
            release(lock);
            throw new Unavailable(
                    "The embedded database did not start: " + Unavailable.reason(e) + ". See " + folder.resolve("log")
                            + ", or set database.url to a PostgreSQL of your own.",
                    e);
        }
    }

    /** The login of the server that runs in a folder, if one does. */
    public static Optional<Login> ifRunning(Path folder) {
        try {
            Login login = login(
                    Files.readAllLines(folder.resolve("cluster/postmaster.pid")).get(PORT_LINE),
                    Files.readString(folder.resolve("password")).strip());
            login.connect().close();
            return Optional.of(login);
        } catch (IOException | SQLException | IndexOutOfBoundsException e) {
            return Optional.empty();
        }
    }

    private static Login login(String port, String password) {
        return new Login("jdbc:postgresql://localhost:" + port + "/postgres", USER, password);
    }

    public Login login() {
        return login;
    }

    @Override
    public synchronized void close() throws IOException {
        watchdog.shutdown();
        try (lock) {
            server.close();
        }
    }

    /** No one else looks after this server, so one that has died is started again, on the same port. */
    private synchronized void restartIfStopped() {
        try {
            if (!watchdog.isShutdown() && runningServer().isEmpty()) {
                LOG.warn(
                        "The embedded database has stopped, and is started again. Its log is {}",
                        folder.resolve("log"));
                server.close();
                stopOrphan();
                server = startServer(login.password(), server.getPort());
            }
        } catch (IOException | RuntimeException e) {
            LOG.error("The embedded database did not start again: {}", Unavailable.reason(e));
        }
    }

    private static FileChannel lock(Path folder) {
        FileChannel channel;
        try {
            Files.createDirectories(folder);
            if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
            }
            channel = FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (tryLock(channel)) {
                return channel;
            }
        } catch (IOException e) {
            throw new Unavailable(folder + " cannot be written. Set data.dir to a folder that can. (" + e + ")", e);
        }
        release(channel);
        throw new Unavailable("Another flowdispatch is using " + folder + ". Stop it, or set another data.dir.", null);
    }

    private static boolean tryLock(FileChannel channel) throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }

    private static void release(FileChannel lock) {
        try {
            lock.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * The server outlives a JVM that is killed. We hold the folder's lock, so a server that still runs on it is such
     * an orphan. After a reboot the recorded pid may belong to anything, and is left alone.
     */
    private void stopOrphan() throws IOException {
        Path pidFile = cluster.resolve("postmaster.pid");
        Optional<ProcessHandle> orphan = runningServer();
        if (orphan.isEmpty()) {
            Files.deleteIfExists(pidFile);
            return;
        }
        LOG.info("Stopping the database server that an earlier run left behind");
        orphan.get().destroy();
        if (!vanishes(pidFile)) {
            // It waits for its clients to leave, so they are told to.
            orphan.get().children().forEach(ProcessHandle::destroy);
            if (!vanishes(pidFile) && orphan.get().isAlive()) {
                throw new IOException("its old server, process " + orphan.get().pid() + ", does not stop");
            }
        }
    }

    private Optional<ProcessHandle> runningServer() throws IOException {
        try (Stream<String> lines = Files.lines(cluster.resolve("postmaster.pid"))) {
            return lines.limit(1)
                    .filter(pid -> pid.matches("\\d{1,18}"))
                    .flatMap(pid -> ProcessHandle.of(Long.parseLong(pid)).stream())
                    .filter(this::servesThisCluster)
                    .findFirst();
        } catch (NoSuchFileException e) {
            return Optional.empty();
        }
    }

    private boolean servesThisCluster(ProcessHandle process) {
        ProcessHandle.Info info = process.info();
        return info.command().filter(program -> program.contains("postgres")).isPresent()
                && info.commandLine()
                        .or(info::command)
                        .filter(line -> line.contains(folder.toString()))
                        .isPresent();
    }

    private static boolean vanishes(Path file) {
        long deadline = System.nanoTime() + STOP_WAIT.toNanos();
        while (Files.exists(file) && System.nanoTime() - deadline < 0) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
        }
        return !Files.exists(file);
    }

    private EmbeddedPostgres startServer(String password, int port) throws IOException {
        ProcessBuilder.Redirect log =
                ProcessBuilder.Redirect.appendTo(folder.resolve("log").toFile());
        return EmbeddedPostgres.builder()
                .setOverrideWorkingDirectory(folder.resolve("programs").toFile())
                .setDataDirectory(cluster)
                .setPort(port)
                .setCleanDataDirectory(false)
                .setRegisterShutdownHook(false)
                // These become options of initdb, after the library's own, which would trust anyone on this computer.
                .setLocaleConfig("locale", "C")
                .setLocaleConfig("auth", "scram-sha-256")
                .setLocaleConfig("pwfile", folder.resolve("password").toString())
                // The library is made for tests, and turns these two off.
                .setServerConfig("fsync", "on")
                .setServerConfig("synchronous_commit", "on")
                .setServerConfig("unix_socket_directories", "")
                .setServerConfig("max_connections", "40")
                .setServerConfig("shared_buffers", "32MB")
                .setServerConfig("log_checkpoints", "off")
                .setConnectConfig("password", password)
                .setOutputRedirector(log)
                .setErrorRedirector(log)
                .setPGStartupWait(START_WAIT)
                .start();
    }

    private static void delete(Path tree) throws IOException {
        if (Files.exists(tree)) {
            try (Stream<Path> files = Files.walk(tree)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }
}
