package dev.handled.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.property.RateLimit;
import dev.handled.testing.App;
import dev.handled.testing.Stack;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

class DocumentationTest {

    private static final Path README = Path.of("../README.md");

    private static final String IMPORTS = Stream.of(
                    "static org.assertj.core.api.Assertions.assertThat",
                    "static dev.handled.docs.Examples.*",
                    "dev.handled.*",
                    "dev.handled.handles.resilience.*",
                    "dev.handled.handles.upstream.*",
                    "dev.handled.http.*",
                    "dev.handled.property.*",
                    "dev.handled.retry.*",
                    "dev.handled.webmvc.*",
                    "io.github.bucket4j.*",
                    "io.grpc.stub.StreamObserver",
                    "jakarta.servlet.Filter",
                    "jakarta.servlet.http.*",
                    "java.io.*",
                    "java.sql.SQLException",
                    "java.time.*",
                    "java.util.*",
                    "org.junit.jupiter.api.Test",
                    "org.springframework.beans.factory.annotation.Autowired",
                    "org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest",
                    "org.springframework.context.annotation.Bean",
                    "org.springframework.core.annotation.Order",
                    "org.springframework.http.*",
                    "org.springframework.resilience.annotation.Retryable",
                    "org.springframework.security.access.AccessDeniedException",
                    "org.springframework.test.web.servlet.assertj.MockMvcTester",
                    "org.springframework.web.bind.annotation.*",
                    "org.springframework.web.client.RestClient",
                    "org.springframework.web.reactive.function.client.WebClient",
                    "org.springframework.web.servlet.DispatcherServlet",
                    "reactor.core.publisher.Mono")
            .map(name -> "import " + name + ";")
            .collect(Collectors.joining());

    private static final AtomicReference<Handle<RateLimit>> README_HANDLE = new AtomicReference<>();

    @TempDir
    Path directory;

    private static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(Path.of("../docs"))) {
            return Stream.concat(Stream.of(README), docs.sorted()).toList();
        }
    }

    private static List<String> blocks(String language, List<Path> pages) throws IOException {
        List<String> blocks = new ArrayList<>();
        for (Path page : pages) {
            Pattern.compile("```" + language + "\\R(.*?)```", Pattern.DOTALL)
                    .matcher(Files.readString(page))
                    .results()
                    .forEach(block -> blocks.add(block.group(1)));
        }
        assertThat(blocks).isNotEmpty();
        return blocks;
    }

    /** Compiles each block as the body of a class: Example0, Example1 and so on. */
    private void compile(List<String> blocks) throws IOException {
        List<String> arguments = new ArrayList<>(List.of(
                "-proc:none",
                "-encoding",
                "UTF-8",
                "-d",
                directory.toString(),
                "-cp",
                System.getProperty("java.class.path")));
        for (int i = 0; i < blocks.size(); i++) {
            arguments.add(Files.writeString(
                            directory.resolve("Example" + i + ".java"),
                            IMPORTS + "public class Example" + i + " {\n" + blocks.get(i) + "}")
                    .toString());
        }
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int exit = ToolProvider.getSystemJavaCompiler().run(null, null, errors, arguments.toArray(String[]::new));
        assertThat(exit).as(errors.toString(StandardCharsets.UTF_8)).isZero();
    }

    @Test
    void everyJavaExampleCompiles() throws IOException {
        compile(blocks("java", pages()));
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
        compile(blocks("java", List.of(README)));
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
            Matcher link = Pattern.compile("]\\((?!http)([^)#]*)#?([^)]*)\\)").matcher(Files.readString(page));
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
