package io.flowdispatch.plant;

/**
 * Something wrong or doubtful in the input: where it is, and how to mend it.
 *
 * @param source the file, sheet, query or setting, as the user knows it
 * @param row as the source counts them; 0 if the problem is not in one row
 * @param column empty if the problem is not in one column
 * @param message whole sentences that name the value and the mend
 */
public record Problem(String source, int row, String column, String value, String message) {
    private static final int LONGEST_QUOTE = 80;

    /** A problem with a source as a whole. */
    public static Problem of(String source, String message) {
        return new Problem(source, 0, "", "", message);
    }

    /** A user's value in quotes, cut short if long. */
    public static String quote(String value) {
        boolean cut = value.codePointCount(0, value.length()) > LONGEST_QUOTE;
        return "\"" + printable(cut ? value.substring(0, value.offsetByCodePoints(0, LONGEST_QUOTE)) + "..." : value)
                + "\"";
    }

    /** A user's text with its control characters spelt out, so that it cannot forge a line of a log or terminal. */
    public static String printable(String text) {
        StringBuilder shown = new StringBuilder();
        text.codePoints().forEach(point -> {
            if (Character.isISOControl(point) || Character.getType(point) == Character.SURROGATE) {
                shown.append(String.format("\\u%04x", point));
            } else {
                shown.appendCodePoint(point);
            }
        });
        return shown.toString();
    }

    @Override
    public String toString() {
        return printable(source + (row > 0 ? " row " + row : "") + (column.isEmpty() ? "" : ", column " + column) + ": "
                + message);
    }
}
