package io.flowdispatch.store;

import io.flowdispatch.plant.Row;
import io.flowdispatch.plant.Table;
import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import java.util.HashMap;
import java.util.Map;
import org.hibernate.annotations.Immutable;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;

/** A row of one of the plant's tables. */
@Entity
@Immutable
class PlantRow {
    @Embeddable
    record Key(String tableName, int rowNumber) {}

    @EmbeddedId
    Key key;

    @Immutable
    @JdbcTypeCode(SqlTypes.JSON)
    Map<String, String> cells;

    PlantRow() {}

    PlantRow(Table table, Row row) {
        key = new Key(table.label(), row.number());
        cells = new HashMap<>(row.cells());
    }
}
