package dev.handled.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.testing.Answer;
import dev.handled.testing.App;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A {@code curl} command in the manual, and the output that is shown for it. */
record CurlExample(String command, String output) {

    private static final Pattern WORD = Pattern.compile("'([^']*)'|\\S+");
    private static final Pattern JQ_KEYS = Pattern.compile(" \\| jq -c '(.*) \\| keys'");

    static List<CurlExample> in(String console) {
        return Arrays.stream(console.split("(?m)^\\$ ", -1))
                .skip(1)
                .map(example -> example.split("\n", 2))
                .map(parts -> new CurlExample(parts[0], parts[1].strip()))
                .toList();
    }

    /** Hides what differs with each request. */
    static String withoutIds(String text) {
        return text.replaceAll("\\b[0-9a-f]{16}\\b", "<id>").replaceAll("\\d{4}-\\d\\d-\\d\\dT[\\d:.]+Z", "<time>");
    }

    /**
     * Sends the request, and compares the status, the headers that are shown, and the whole body.
     *
     * @param countsDown whether a retry delay comes from a running clock, and so may be less than the one shown
     */
    void check(App app, boolean countsDown) {
        Answer answer = send(app);
        String shown = countsDown ? withDelayOf(answer) : output;
        if (command.contains(" -i ")) {
            String[] parts = shown.split("\n\n", 2);
            List<String> head = parts[0].lines().toList();
            assertThat("HTTP/1.1 " + answer.status()).as(command).isEqualTo(head.get(0));
            head.stream()
                    .skip(1)
                    .map(line -> line.split(": ", 2))
                    .forEach(header -> assertThat(answer.header(header[0]))
                            .as(command + ": " + header[0])
                            .containsExactly(header[1]));
            shown = parts[1];
        }
        // A long JSON body is shown on several lines.
        assertThat(withoutIds(filtered(answer))).as(command).isEqualTo(withoutIds(shown.replaceAll("\n +", "")));
    }

    private String withDelayOf(Answer answer) {
        if (!output.contains("Retry-After: ")) {
            return output;
        }
        String shown = output.replaceAll("(?s).*Retry-After: (\\d+).*", "$1");
        String actual = answer.header("Retry-After").get(0);
        assertThat(Integer.parseInt(actual)).isBetween(Integer.parseInt(shown) / 2, Integer.parseInt(shown));
        return output.replaceAll("\\b" + shown + "\\b", actual);
    }

    private String filtered(Answer answer) {
        return JQ_KEYS.matcher(command)
                .results()
                .map(filter -> {
                    JsonNode node = answer.json();
                    for (String name : filter.group(1).substring(1).split("\\.", -1)) {
                        node = node.required(name.replace("\"", ""));
                    }
                    return JsonMapper.shared()
                            .writeValueAsString(
                                    node.propertyNames().stream().sorted().toList());
                })
                .findFirst()
                .orElse(answer.body());
    }

    private Answer send(App app) {
        String method = "GET";
        String path = null;
        String body = null;
        List<String> headers = new ArrayList<>();
        Iterator<String> words = WORD.matcher(JQ_KEYS.matcher(command).replaceAll(""))
                .results()
                .map(word -> word.group(1) != null ? word.group(1) : word.group())
                .iterator();
        while (words.hasNext()) {
            String word = words.next();
            switch (word) {
                case "curl", "-i" -> {}
                case "-X" -> method = words.next();
                case "-H" -> headers.addAll(List.of(words.next().split(": ", 2)));
                case "-u" ->
                    headers.addAll(List.of(
                            "Authorization",
                            "Basic "
                                    + Base64.getEncoder()
                                            .encodeToString(words.next().getBytes(StandardCharsets.UTF_8))));
                case "--json", "-d" -> {
                    method = "POST";
                    body = words.next();
                    headers.add("Content-Type");
                    headers.add(word.equals("-d") ? "application/x-www-form-urlencoded" : "application/json");
                }
                default -> {
                    assertThat(word).as(command).startsWith("localhost:8080/");
                    path = word.substring(word.indexOf('/'));
                }
            }
        }
        return app.send(method, path, body, headers.toArray(String[]::new));
    }
}
