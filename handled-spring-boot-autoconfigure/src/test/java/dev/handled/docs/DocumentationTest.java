package dev.handled.docs;

import static dev.handled.docs.Manual.README;
import static dev.handled.docs.Manual.blocks;
import static dev.handled.docs.Manual.pages;
import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.property.RateLimit;
import dev.handled.testing.App;
import dev.handled.testing.Stack;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

class DocumentationTest {

    private static final AtomicReference<Handle<RateLimit>> README_HANDLE = new AtomicReference<>();

    @TempDir
    Path directory;

    @Test
    void everyJavaExampleCompiles() throws IOException {
        Manual.compile(blocks("java", pages()), directory);
    }

    @Test
    void everyYamlExampleStarts() throws IOException {
        List<String> sources = new ArrayList<>();
        for (String yaml : blocks("yaml", pages())) {
            try (App app = App.start(
                    null,
                    "spring.config.location="
                            + Files.writeString(directory.resolve("example.yaml"), yaml)
                                    .toUri())) {
                app.bean(HandleRegistry.class).sources().forEach(source -> sources.add(source.name()));
            }
        }
        assertThat(sources).contains("handled.mappings[1]");
    }

    @RestController
    static class Orders {

        @Bean
        Handle<RateLimit> quota() {
            return README_HANDLE.get();
        }

        @GetMapping("/orders")
        void orders() {
            throw new Examples.QuotaException();
        }
    }

    @Test
    @SuppressWarnings("unchecked")
    void theReadmesHandleGivesTheReadmesResponse() throws Exception {
        Manual.compile(blocks("java", List.of(README)), directory);
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {directory.toUri().toURL()}, getClass().getClassLoader())) {
            Class<?> example = loader.loadClass("Example0");
            Method quota = example.getDeclaredMethod("quota");
            quota.setAccessible(true);
            README_HANDLE.set(
                    (Handle<RateLimit>) quota.invoke(example.getConstructor().newInstance()));
            try (App app = App.start(Stack.TOMCAT, Orders.class)) {
                assertThat(app.raw("GET /orders HTTP/1.0\r\n\r\n").lines().map(String::strip))
                        .containsAll(
                                blocks("http", List.of(README)).get(0).lines().toList());
            }
        }
    }

    @Test
    void everyBuiltInHandleIsListed() throws IOException {
        String page = Files.readString(Path.of("../docs/built-in-handles.md"));
        try (App app = App.start(null)) {
            assertThat(app.bean(HandleRegistry.class).sources())
                    .isNotEmpty()
                    .allSatisfy(source -> assertThat(page).contains("`" + source.name() + "`"));
        }
    }

    @Test
    void theListOfInternalsNamesClassesAndTestsThatExist() throws IOException {
        String page = Files.readString(Path.of("../docs/contributing.md"));
        List<String> files;
        try (Stream<Path> own = Files.walk(Path.of("src"));
                Stream<Path> compared = Files.walk(Path.of("../tools/comparison/src"))) {
            files = Stream.concat(own, compared)
                    .map(file -> file.getFileName().toString())
                    .toList();
        }
        assertThat(Pattern.compile("(?m)^\\| (`.+?`) \\|.*?\\| (`.+?`) \\|")
                        .matcher(page.substring(page.indexOf("## Where it leans")))
                        .results()
                        .flatMap(row -> Stream.of((row.group(1) + ", " + row.group(2))
                                .replace("`", "")
                                .split(", ", -1))))
                .hasSizeGreaterThan(40)
                .allMatch(name -> files.contains(name + ".java"));
    }

    @Test
    void everyLinkBetweenPagesLeadsToAHeading() throws IOException {
        for (Path page : pages()) {
            Matcher link = Pattern.compile("]\\((?!http|docs/images)([^)#]*)#?([^)]*)\\)")
                    .matcher(Files.readString(page));
            while (link.find()) {
                List<String> anchors =
                        Files.readAllLines(link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1))).stream()
                                .filter(line -> line.startsWith("#"))
                                .map(line -> line.replaceAll("^#+ ", "")
                                        .toLowerCase(Locale.ROOT)
                                        .replace(' ', '-'))
                                .toList();
                assertThat(link.group(2).isEmpty() || anchors.contains(link.group(2)))
                        .as(page + " " + link.group())
                        .isTrue();
            }
        }
    }
}
