package io.flowdispatch.service;

import static java.util.Objects.requireNonNull;

import io.flowdispatch.plant.Plant;
import io.flowdispatch.plant.Problem;
import io.flowdispatch.plant.Sheet;
import io.flowdispatch.plant.Table;
import io.flowdispatch.store.PlantStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The one way in for the plant's tables: nothing is stored unless the plant as a whole is sound with it. */
final class Intake {
    /** The plant as stored, and the revision of its tables. */
    record Current(long revision, Plant plant) {}

    private final PlantStore store;
    private final Config config;
    private volatile @Nullable Current lastRead;

    Intake(PlantStore store, Config config) {
        this.store = store;
        this.config = config;
    }

    /**
     * Replaces the given tables and, if that changes anything, requests a replan.
     *
     * @throws BadInput with all errors, having changed nothing
     */
    Plant put(List<Sheet> sheets) {
        return store.replace(sheets, stored -> merge(sheets, stored), true);
    }

    /** Replaces the tables of a pull. One that has lost all its rows is more likely a broken feed than the truth. */
    Plant pull(List<Sheet> sheets) {
        Plant plant = store.replace(
                sheets,
                stored -> merge(
                        sheets.stream()
                                .map(sheet -> unlessEmptied(sheet, stored.get(sheet.table())))
                                .toList(),
                        stored),
                false);
        store.setPullProblem("");
        return plant;
    }

    /** Records why a pull was not stored. Every plan carries the warning until one is. */
    void pullFailed(String reason) {
        store.setPullProblem(Problem.printable(reason));
    }

    Optional<String> staleWarning() {
        return Optional.of(store.pullProblem())
                .filter(problem -> !problem.isEmpty() && config.isSet("source.url"))
                .map(problem -> "This plan was made from the last good data, because the pull failed. " + problem);
    }

    /** Empty until tables have been stored. */
    Optional<Current> current() {
        long revision = store.revision();
        Current current = lastRead;
        if (revision > 0 && (current == null || current.revision() != revision)) {
            PlantStore.Snapshot snapshot = store.read();
            current =
                    new Current(snapshot.revision(), Plant.of(snapshot.sheets().values(), config.zone));
            lastRead = current;
        }
        return Optional.ofNullable(current);
    }

    private Plant merge(List<Sheet> sheets, Map<Table, Sheet> stored) {
        List<Sheet> all = new ArrayList<>(sheets);
        stored.values().stream()
                .filter(old -> sheets.stream().noneMatch(sheet -> sheet.table() == old.table()))
                .forEach(all::add);
        return Plant.of(all, config.zone);
    }

    private Sheet unlessEmptied(Sheet sheet, @Nullable Sheet before) {
        boolean emptied = sheet.complete()
                && sheet.rows().isEmpty()
                && before != null
                && !before.rows().isEmpty();
        return emptied && !config.mayBeEmpty.contains(sheet.table())
                ? Sheet.unreadable(
                        sheet.table(),
                        sheet.source(),
                        "The query returned no rows, where there were "
                                + requireNonNull(before).rows().size() + ". If that is right, add "
                                + sheet.table().label()
                                + " to source.may-be-empty.")
                : sheet;
    }
}
