package io.flowdispatch.intake;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.flowdispatch.format.CloudEvent;
import io.flowdispatch.format.EventType;
import io.flowdispatch.plant.BadInput;
import io.flowdispatch.plant.Dialect;
import io.flowdispatch.plant.Limits;
import io.flowdispatch.plant.Plant;
import io.flowdispatch.plant.Problem;
import io.flowdispatch.plant.Sheet;
import io.flowdispatch.plant.Table;
import io.flowdispatch.store.Database;
import io.flowdispatch.store.PlantEdit;
import io.flowdispatch.store.PlantStore;
import io.flowdispatch.store.StoredRow;
import io.flowdispatch.store.Trigger;
import io.flowdispatch.store.Unavailable;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one way in for all that changes the plant. Each method returns once its changes are committed, together with the
 * request for a replan, and throws {@link Unavailable} while the database is away.
 */
public final class Intake {
    private static final Logger LOG = LoggerFactory.getLogger(Intake.class);
    private static final int MOST_PROBLEMS_SHOWN = 20;

    private record Layout(long revision, Plant plant) {}

    private final PlantStore store;
    private final StoredSheets sheets;
    private final Dialect dialect;
    private final Clock clock;
    private final GroupCommit<Item, Outcome> events = new GroupCommit<>(this::commitEvents);

    private volatile Optional<Layout> layout = Optional.empty();
    private volatile Optional<StoredPlant> lastRead = Optional.empty();

    /** {@code repairTime} is how much longer a machine is taken to be down while no end is known. */
    public Intake(Database database, ZoneId zone, Dialect dialect, Duration repairTime, Clock clock) {
        this.dialect = dialect;
        store = new PlantStore(database);
        sheets = new StoredSheets(zone, repairTime);
        this.clock = clock;
    }

    /** Takes messages in order: CloudEvents, B2MML documents or tables. Each part of one that is bad becomes a dead letter. */
    public List<List<Outcome>> take(List<Delivery> deliveries) {
        List<List<Item>> messages = deliveries.stream()
                .map(delivery -> Item.read(delivery.letter(), delivery.id(), sheets.zone(), dialect).stream()
                        .map(item -> item.time() == null ? item.at(delivery.arrived()) : item)
                        .toList())
                .toList();
        List<Outcome> outcomes = new ArrayList<>();
        List<Item> run = new ArrayList<>();
        for (Item item : messages.stream().flatMap(List::stream).toList()) {
            if (item.tables().isEmpty()) {
                run.add(item);
            } else {
                outcomes.addAll(events.commit(List.copyOf(run)));
                run.clear();
                outcomes.add(commitTables(item));
            }
        }
        outcomes.addAll(events.commit(run));
        Iterator<Outcome> next = outcomes.iterator();
        return messages.stream()
                .map(items -> items.stream().map(unused -> next.next()).toList())
                .toList();
    }

    /**
     * Replaces some tables, and returns what is doubtful in the plant with them.
     *
     * @throws BadInput with all errors, having changed nothing
     */
    public List<Problem> replace(List<Sheet> tables) {
        return store.edit(edit -> replace(edit, tables, null));
    }

    /**
     * Adds or amends an order, as an event that is newer than all others.
     *
     * @throws BadInput with all errors, having changed nothing
     */
    public List<Problem> putOrder(JsonNode row) {
        return store.edit(
                edit -> new Events(amend(edit), dialect, "orders", null).apply(EventType.ORDER_UPSERTED, row));
    }

    /** Returns whether there is such an order. */
    public boolean cancelOrder(String id) {
        return store.edit(edit -> {
            Amendment amendment = amend(edit);
            boolean known = StoredSheets.isOrder(amendment.order(id));
            if (known) {
                new Events(amendment, dialect, "orders", null)
                        .apply(
                                EventType.ORDER_CANCELLED,
                                JsonNodeFactory.instance.objectNode().put("order_id", id));
            }
            return known;
        });
    }

    /**
     * Stores a pull from the plant's database.
     *
     * @param snapshot a moment just before it was read
     * @param mayBeEmpty any other table that has lost all its rows is more likely a broken feed than the truth
     * @param replan false if a run follows anyway
     * @return what is doubtful in the plant, if the pull changed it
     * @throws BadInput with all errors, having changed nothing
     */
    public Optional<List<Problem>> pull(List<Sheet> tables, Instant snapshot, Set<Table> mayBeEmpty, boolean replan) {
        return store.edit(edit -> {
            if (snapshot.isBefore(edit.pulledAt()) && !edit.pulledAt().isAfter(clock.instant())) {
                return Optional.empty();
            }
            TableChanges changes = new TableChanges(
                    edit,
                    sheets,
                    tables.stream()
                            .map(sheet -> mayBeEmpty.contains(sheet.table()) ? sheet : unlessEmptied(edit, sheet))
                            .toList(),
                    clock.instant());
            changes.pull(snapshot);
            if (edit.setPullProblem("")) {
                changes.amendment.renewNotices();
            }
            if (replan) {
                changes.amendment.request(Trigger.PULL, "");
            }
            return Optional.of(changes.notices).filter(unused -> changes.amendment.hasChanged());
        });
    }

    /** Records why a pull was not stored, and returns whether that is news. Every plan carries the warning until one is. */
    public boolean pullFailed(String reason, boolean replan) {
        return store.edit(edit -> {
            boolean news = edit.setPullProblem(Problem.printable(reason));
            if (news && replan) {
                Amendment amendment = amend(edit);
                amendment.renewNotices();
                amendment.request(Trigger.PULL, "the pull failed");
            }
            return news;
        });
    }

    public StoredPlant current() {
        Optional<StoredPlant> known = lastRead;
        StoredPlant current = store.readIfNewer(
                        known.map(StoredPlant::revision).orElse(-1L),
                        known.map(StoredPlant::pullProblem).orElse(""))
                .map(snapshot -> new StoredPlant(snapshot, sheets, clock.instant()))
                .orElseGet(() -> known.orElseThrow().at(clock.instant()));
        lastRead = Optional.of(current);
        return current;
    }

    /** Forgets what only served to judge messages older than this: inbox ids, removed rows, and events whose order never came. */
    public void prune(Duration age) {
        Instant limit = clock.instant().minus(age);
        store.edit(edit -> {
            List<StoredRow> spent = Arrays.stream(Table.values())
                    .flatMap(table -> edit.rows(table, "").stream())
                    .filter(row ->
                            row.newestStamp().isBefore(limit) && row.pulled().isEmpty())
                    .filter(row -> row.cells().isEmpty()
                            || ((row.table() == Table.ORDERS
                                            || (row.table() == Table.PROGRESS && Reports.isFromEvents(row)))
                                    && !StoredSheets.isOrder(edit.row(Table.ORDERS, Keys.part(row.cell("order_id"))))))
                    .toList();
            edit.prune(spent, limit);
            return spent;
        });
    }

    /** The first errors of a failure, on one line. */
    public static String describe(BadInput failure) {
        int more = failure.problems().size() - MOST_PROBLEMS_SHOWN;
        return failure.problems().stream()
                        .limit(MOST_PROBLEMS_SHOWN)
                        .map(Problem::toString)
                        .collect(Collectors.joining(" "))
                + (more > 0 ? " There are " + more + " more errors." : "");
    }

    /** A message that makes our own code fail must not come back for ever, so that too is the message's error. */
    static List<Problem> problems(Throwable failure) {
        if (failure instanceof OutOfMemoryError) {
            return List.of(Problem.of("Message", Limits.outOfMemory()));
        }
        if (failure instanceof BadInput bad) {
            return bad.problems();
        }
        if (failure instanceof RuntimeException outage
                && (outage instanceof Unavailable || outage.getCause() instanceof SQLException)) {
            throw outage;
        }
        LOG.error("A message could not be handled", failure);
        return List.of(Problem.of("Message", "It met a fault in flowdispatch, which the log shows: " + failure));
    }

    static List<Sheet> layoutSheets(PlantEdit edit, StoredSheets sheets, Instant now) {
        return Arrays.stream(Table.values())
                .map(table -> sheets.of(table, table.isLayout() ? edit.rows(table, "") : List.of(), now))
                .toList();
    }

    private List<Outcome> commitEvents(List<Item> items) {
        return items.isEmpty()
                ? List.of()
                : store.edit(edit -> {
                    Set<UUID> seen =
                            edit.inInbox(items.stream().map(Item::identity).toList());
                    return items.stream()
                            .map(item -> {
                                try {
                                    return once(edit, item, seen, () -> {
                                        CloudEvent event = requireNonNull(item.event());
                                        return new Events(
                                                        amend(edit),
                                                        dialect,
                                                        "Event " + Problem.quote(event.id()),
                                                        item.time())
                                                .apply(EventType.of(event), event.data());
                                    });
                                } catch (RuntimeException e) {
                                    return bury(edit, item, problems(e));
                                }
                            })
                            .toList();
                });
    }

    /** Tables may fail after they have changed rows, so they have a transaction of their own. */
    private Outcome commitTables(Item item) {
        try {
            return store.edit(edit -> once(
                    edit,
                    item,
                    edit.inInbox(List.of(item.identity())),
                    () -> replace(edit, item.tables(), item.time())));
        } catch (RuntimeException | OutOfMemoryError e) {
            List<Problem> errors = problems(e);
            return store.edit(edit -> bury(edit, item, errors));
        }
    }

    private Outcome once(PlantEdit edit, Item item, Set<UUID> seen, Supplier<List<Problem>> effect) {
        if (seen.contains(item.identity())) {
            return new Outcome(item.id(), Outcome.Kind.DUPLICATE, List.of());
        }
        if (!item.errors().isEmpty()) {
            throw new BadInput(item.errors());
        }
        List<Problem> notices = effect.get();
        seen.add(item.identity());
        edit.addToInbox(item.identity(), clock.instant());
        return new Outcome(item.id(), Outcome.Kind.TAKEN, notices);
    }

    private Outcome bury(PlantEdit edit, Item item, List<Problem> errors) {
        edit.bury(item.letter().get(), describe(new BadInput(errors)), clock.instant());
        return new Outcome(item.id(), Outcome.Kind.DEAD, errors);
    }

    private List<Problem> replace(PlantEdit edit, List<Sheet> tables, @Nullable Instant time) {
        TableChanges changes = new TableChanges(edit, sheets, tables, clock.instant());
        changes.replace(time);
        changes.amendment.request(
                Trigger.TABLES,
                tables.stream().map(sheet -> sheet.table().label()).collect(Collectors.joining(", ")));
        return changes.notices;
    }

    private Amendment amend(PlantEdit edit) {
        Layout known = layout.filter(last -> last.revision() == edit.layoutRevision())
                .orElseGet(() -> new Layout(
                        edit.layoutRevision(), Plant.of(layoutSheets(edit, sheets, clock.instant()), sheets.zone())));
        layout = Optional.of(known);
        return new Amendment(edit, sheets, known.plant(), clock.instant());
    }

    private static Sheet unlessEmptied(PlantEdit edit, Sheet sheet) {
        long before = edit.rows(sheet.table(), "").stream()
                .filter(row -> !row.pulled().isEmpty())
                .count();
        return sheet.complete() && sheet.rows().isEmpty() && before > 0
                ? Sheet.unreadable(
                        sheet.table(),
                        sheet.source(),
                        "The query returned no rows, where there were " + before + ". If that is right, add "
                                + sheet.table().label() + " to source.may-be-empty.")
                : sheet;
    }
}
