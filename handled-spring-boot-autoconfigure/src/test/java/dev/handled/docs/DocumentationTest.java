package dev.handled.docs;

import static dev.handled.docs.Manual.pages;
import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.HandleRegistry;
import dev.handled.testing.App;
import dev.handled.testing.Stack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

class DocumentationTest {

    @RestController
    static class Orders {
        @GetMapping("/orders")
        void orders() {
            throw new Examples.QuotaException();
        }
    }

    @Test
    void theReadmesHandleGivesTheReadmesResponse() throws IOException {
        try (App app = App.start(Stack.TOMCAT, Orders.class, Manual.beans("e.resetsIn()"))) {
            assertThat(app.raw("GET /orders HTTP/1.0\r\n\r\n").lines().map(String::strip))
                    .containsAll(Manual.example("http", "rate_limited").lines().toList());
        }
    }

    @Test
    void everyBuiltInHandleIsListed() throws IOException {
        String page = Files.readString(Path.of("../docs/reference/built-in-handles.md"));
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
            Matcher link = Pattern.compile("]\\((?!http|[./]*images)([^)#]*)#?([^)]*)\\)")
                    .matcher(Files.readString(page));
            while (link.find()) {
                List<String> anchors =
                        Files.readAllLines(link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1))).stream()
                                .filter(line -> line.startsWith("#"))
                                .map(line -> line.replaceAll("^#+ ", "")
                                        .toLowerCase(Locale.ROOT)
                                        .replace("'", "")
                                        .replace(' ', '-'))
                                .toList();
                assertThat(link.group(2).isEmpty() || anchors.contains(link.group(2)))
                        .as(page + " " + link.group())
                        .isTrue();
            }
        }
    }
}
