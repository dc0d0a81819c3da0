package dev.handled.docs;

import java.util.List;
import java.util.regex.Pattern;

/** A fenced code block of a Markdown page. */
record Block(String language, String text) {

    private static final Pattern FENCED = Pattern.compile("```(\\w+)\\R(.*?)```", Pattern.DOTALL);

    static List<Block> in(String markdown) {
        return FENCED.matcher(markdown)
                .results()
                .map(block -> new Block(block.group(1), block.group(2)))
                .toList();
    }

    String firstLine() {
        return text.lines().findFirst().orElseThrow();
    }
}
