package io.flowdispatch.format;

import io.flowdispatch.plant.BadInput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Decodes a file's bytes, for every reader of text. */
public final class Text {
    private Text() {}

    /**
     * Reads UTF-8, or UTF-16 with a byte-order mark. Nothing is guessed or replaced.
     *
     * @throws IllegalArgumentException if the bytes are neither
     */
    public static String decode(byte[] bytes) {
        int mark = bytes.length < 2 ? 0 : (bytes[0] & 0xff) << 8 | (bytes[1] & 0xff);
        boolean wide = mark == 0xfffe || mark == 0xfeff;
        ByteBuffer in = ByteBuffer.wrap(bytes);
        try {
            String text = (wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8)
                    .newDecoder()
                    .decode(in)
                    .toString();
            int zero = text.indexOf(0);
            if (zero >= 0) {
                throw notText(text.substring(0, zero));
            }
            return text.startsWith("\uFEFF") ? text.substring(1) : text;
        } catch (CharacterCodingException e) {
            throw notText(new String(bytes, 0, in.position(), StandardCharsets.ISO_8859_1));
        }
    }

    /**
     * The text of a user's file.
     *
     * @throws BadInput if it cannot be read or decoded
     */
    public static String read(Path file) {
        return decode(file.toString(), bytes(file));
    }

    /**
     * The text of a user's message.
     *
     * @throws BadInput if it cannot be decoded
     */
    public static String decode(String source, byte[] bytes) {
        try {
            return decode(bytes);
        } catch (IllegalArgumentException e) {
            throw new BadInput(source, String.valueOf(e.getMessage()));
        }
    }

    /** The first character that is not space or a byte-order mark, in UTF-8 or UTF-16; 0 if there is none. */
    public static char firstSign(byte[] bytes) {
        for (byte next : bytes) {
            if (next > ' ') {
                return (char) next;
            }
        }
        return 0;
    }

    static byte[] bytes(Path file) {
        try {
            return Files.readAllBytes(file);
        } catch (NoSuchFileException e) {
            throw new BadInput(file.toString(), "There is no such file or folder. Check the path.");
        } catch (IOException e) {
            throw new BadInput(
                    file.toString(),
                    Files.isDirectory(file)
                            ? "This is a folder. Name a file."
                            : "The file cannot be read. Check its permissions. (" + e + ")");
        }
    }

    private static IllegalArgumentException notText(String before) {
        long line = 1 + before.chars().filter(character -> character == '\n').count();
        return new IllegalArgumentException("Line " + line + " is not in the UTF-8 encoding. Save the file as UTF-8.");
    }
}
