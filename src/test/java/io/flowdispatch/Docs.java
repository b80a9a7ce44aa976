package io.flowdispatch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** The examples in the docs, for tests to run. */
public final class Docs {
    private Docs() {}

    /** The first code block of a page that is in a language and holds some text. */
    public static String block(String page, String language, String text) throws IOException {
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(Files.readString(Path.of("docs", page)))
                .results()
                .map(block -> block.group(1))
                .filter(code -> code.contains(text))
                .findFirst()
                .orElseThrow();
    }
}
