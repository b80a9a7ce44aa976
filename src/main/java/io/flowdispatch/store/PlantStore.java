package io.flowdispatch.store;

import io.flowdispatch.plant.Row;
import io.flowdispatch.plant.Sheet;
import io.flowdispatch.plant.Table;
import jakarta.persistence.EntityManager;
import jakarta.persistence.LockModeType;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The plant's tables as last accepted. */
public final class PlantStore {
    /**
     * The tables at one moment.
     *
     * @param revision rises with each change; 0 if nothing was ever stored, and there are no sheets
     */
    public record Snapshot(long revision, Map<Table, Sheet> sheets) {}

    private final Database database;

    public PlantStore(Database database) {
        this.database = database;
    }

    public long revision() {
        return database.transaction(entities -> PlantState.find(entities, LockModeType.NONE).revision);
    }

    /** Why the last pull was not stored; empty if it was. */
    public String pullProblem() {
        return database.transaction(entities -> PlantState.find(entities, LockModeType.NONE).pullProblem);
    }

    public void setPullProblem(String problem) {
        database.transaction(
                entities -> PlantState.find(entities, LockModeType.PESSIMISTIC_WRITE).pullProblem = problem);
    }

    public Snapshot read() {
        return database.transaction(
                entities -> read(entities, PlantState.find(entities, LockModeType.PESSIMISTIC_READ)));
    }

    /**
     * Replaces some tables, all or none.
     *
     * @param check sees the stored tables while no one else can change them, and throws to refuse the new ones
     * @param replan whether a change also requests a replan, in the same transaction
     * @return what the check returned
     */
    public <T> T replace(List<Sheet> sheets, Function<Map<Table, Sheet>, T> check, boolean replan) {
        return database.transaction(entities -> {
            PlantState state = PlantState.find(entities, LockModeType.PESSIMISTIC_WRITE);
            Map<Table, Sheet> stored = read(entities, state).sheets();
            T result = check.apply(stored);
            List<Sheet> changed = sheets.stream()
                    .filter(sheet -> !stored.containsKey(sheet.table())
                            || !stored.get(sheet.table()).rows().equals(sheet.rows()))
                    .toList();
            for (Sheet sheet : changed) {
                entities.createQuery("delete from PlantRow where key.tableName = :table")
                        .setParameter("table", sheet.table().label())
                        .executeUpdate();
            }
            changed.forEach(sheet -> sheet.rows().forEach(row -> entities.persist(new PlantRow(sheet.table(), row))));
            if (!changed.isEmpty()) {
                state.revision++;
                if (replan) {
                    RunRequest.lock(entities, Trigger.REPLAN).requested++;
                }
            }
            return result;
        });
    }

    private static Snapshot read(EntityManager entities, PlantState state) {
        Map<Table, Sheet> sheets = new EnumMap<>(Table.class);
        for (Table table : state.revision == 0 ? List.<Table>of() : List.of(Table.values())) {
            List<Row> rows = new ArrayList<>();
            for (PlantRow row : entities.createQuery(
                            "from PlantRow where key.tableName = :table order by key.rowNumber", PlantRow.class)
                    .setParameter("table", table.label())
                    .getResultList()) {
                rows.add(new Row(row.key.rowNumber(), row.cells));
                entities.detach(row);
            }
            sheets.put(table, Sheet.of(table, "stored " + table.label(), rows));
        }
        return new Snapshot(state.revision, sheets);
    }
}
