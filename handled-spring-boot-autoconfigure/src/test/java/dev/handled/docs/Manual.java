package dev.handled.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.Result;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The pages of the manual, and single examples from them for tests that go further than the page does. */
public final class Manual {

    static final Path README = Path.of("../README.md");

    /** A single example lacks the imports and types of its page. */
    private static final String PAGE_IMPORTS = JavaExample.importsOf(
            "dev.handled.*", "dev.handled.catalog.codes.*", "dev.handled.http.*", "dev.handled.property.*");

    private Manual() {}

    static List<Path> pages() {
        try (Stream<Path> docs = Files.walk(Path.of("../docs"))) {
            return Stream.concat(
                            Stream.of(README),
                            docs.filter(file -> file.toString().endsWith(".md")).sorted())
                    .toList();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    static String read(Path page) {
        return Result.of(() -> Files.readString(page)).orElseThrow();
    }

    /** Returns the one example that holds this text. */
    public static String example(String language, String marker) {
        List<String> found = pages().stream()
                .flatMap(page -> Block.in(read(page)).stream())
                .filter(block -> block.language().equals(language))
                .map(Block::text)
                .filter(text -> text.contains(marker))
                .toList();
        assertThat(found).as(marker).hasSize(1);
        return found.get(0);
    }

    /** Returns the Java example that holds this text, as a configuration class. */
    public static Class<?> beans(String marker) {
        JavaExample example = JavaExample.of(example("java", marker));
        String source = JavaExample.COMMON_IMPORTS + PAGE_IMPORTS + example.imports() + "public class Example {\n"
                + example.code() + "\n}";
        return Result.of(() -> JavaExample.compile(
                                Map.of("Example", source), Files.createTempDirectory(Path.of("target"), "example"))
                        .loadClass("Example"))
                .orElseThrow();
    }

    /** Returns the setting with which an application reads the YAML example that holds this text. */
    public static String settings(String marker) {
        return "spring.config.location="
                + Result.of(() -> Files.writeString(
                                Files.createTempFile(Path.of("target"), "example", ".yaml"), example("yaml", marker)))
                        .orElseThrow()
                        .toUri();
    }
}
