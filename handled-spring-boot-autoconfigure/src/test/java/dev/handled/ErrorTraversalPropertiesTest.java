package dev.handled;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.outcome.Outcome;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Compares the walk with a naive one on random graphs of causes, members and held exceptions, cycles included. */
class ErrorTraversalPropertiesTest {

    static final class Node extends RuntimeException implements Handleable {
        final int id;
        final List<Object> listed = new ArrayList<>();
        final List<Node> members = new ArrayList<>();
        Node next;
        boolean handled;
        int asked;

        Node(int id) {
            super(null, null, false, false);
            this.id = id;
        }

        @Override
        public synchronized Throwable getCause() {
            return next;
        }

        @Override
        public List<?> properties() {
            return listed;
        }
    }

    private final HandleRegistry registry = HandleRegistry.builder()
            .add(String.class, Handle.on(Node.class, node -> {
                node.asked++;
                return node.handled ? "handle " + node.id : null;
            }))
            .add(
                    Aggregate.class,
                    Handle.on(Node.class, node -> node.members.isEmpty() ? null : new Aggregate(node.members)))
            .build();

    @Property(seed = "20261220", tries = 2000)
    void everyLookupAgreesWithTheNaiveWalk(@ForAll long seed, @ForAll @IntRange(min = 1, max = 25) int size) {
        List<Node> nodes = graph(new Random(seed), size);
        List<String> expected = new ArrayList<>();
        naive(nodes.get(0), new HashSet<>(), expected);

        assertThat(registry.handle(nodes.get(0), String.class))
                .isEqualTo(expected.stream().findFirst());
        assertThat(nodes).allMatch(node -> node.asked <= 1);
        assertThat(registry.handleAll(nodes.get(0), String.class)).isEqualTo(expected);
        String explained = registry.explain(nodes.get(0)).toString();
        assertThat(expected).allMatch(explained::contains);
        assertThat(Outcome.of(registry, nodes.get(0)).status()).isEqualTo(500);
    }

    @Property(seed = "20261220", tries = 200)
    void eachLinkOfACycleIsAskedOnce(
            @ForAll @IntRange(max = 300) int tail, @ForAll @IntRange(min = 1, max = 600) int loop) {
        List<Node> nodes = IntStream.range(0, tail + loop).mapToObj(Node::new).toList();
        nodes.forEach(node -> node.next = nodes.get(node.id + 1 < nodes.size() ? node.id + 1 : tail));

        assertThat(registry.handle(nodes.get(0), String.class)).isEmpty();
        assertThat(nodes).allMatch(node -> node.asked == 1);
    }

    private static List<Node> graph(Random random, int size) {
        List<Node> nodes = IntStream.range(0, size).mapToObj(Node::new).toList();
        for (Node node : nodes) {
            node.next = random.nextInt(5) > 0 ? nodes.get(random.nextInt(size)) : null;
            node.handled = random.nextInt(6) == 0;
            while (random.nextInt(4) == 0) {
                node.listed.add(random.nextBoolean() ? "listed " + node.id : nodes.get(random.nextInt(size)));
            }
            while (random.nextInt(4) == 0) {
                node.members.add(nodes.get(random.nextInt(size)));
            }
        }
        return nodes;
    }

    private static void naive(Node node, Set<Node> seen, List<String> answers) {
        if (node == null || !seen.add(node)) {
            return;
        }
        for (Object value : node.listed) {
            if (value instanceof Node held) {
                naive(held, seen, answers);
            } else {
                answers.add((String) value);
            }
        }
        if (node.handled) {
            answers.add("handle " + node.id);
        }
        node.members.forEach(member -> naive(member, seen, answers));
        naive(node.next, seen, answers);
    }
}
