package dev.handled.outcome;

import dev.handled.Explanation.Link;
import dev.handled.internal.model.TraversalLimit;
import dev.handled.property.Effect;
import dev.handled.property.ErrorKind;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What an error and everything inside it say about its {@link Effect}, from the safest to the least safe. Unlike a text, an
 * effect shows through every wrapper, because no wrapper undoes a write.
 */
enum EffectEvidence {
    NONE,
    NOT_STATED,
    TIMED_OUT,
    UNKNOWN;

    /** The function gives the evidence of the link's children. */
    static EffectEvidence of(Link link, Function<Link, EffectEvidence> children) {
        boolean timedOut = false;
        for (int a = 0; a < link.answers().size(); a++) {
            List<Object> properties =
                    SpringWebProperties.propertiesOf(link.answers().get(a));
            for (int p = 0; p < properties.size(); p++) {
                Object property = properties.get(p);
                if (property instanceof TraversalLimit) {
                    return UNKNOWN; // The part that was not visited may hold anything.
                }
                if (property instanceof Effect stated) {
                    return stated == Effect.NONE ? NONE : UNKNOWN;
                }
                int status = SpringWebProperties.of(property);
                timedOut |= property == ErrorKind.TIMEOUT || status == 504 || status == 408;
            }
        }
        EffectEvidence worstMember = link.members().isEmpty() ? NOT_STATED : NONE;
        for (Link member : link.members()) {
            EffectEvidence next = children.apply(member);
            worstMember = next.compareTo(worstMember) > 0 ? next : worstMember;
        }
        if (worstMember != NOT_STATED) {
            return worstMember == NONE ? NONE : UNKNOWN;
        }
        for (int i = 0; i < link.inner().size(); i++) {
            EffectEvidence inside = children.apply(link.inner().get(i));
            if (inside == NONE || inside == UNKNOWN) {
                return inside;
            }
            timedOut |= inside == TIMED_OUT;
        }
        return timedOut ? TIMED_OUT : NOT_STATED;
    }

    @Nullable
    Effect toEffect() {
        return switch (this) {
            case NONE -> Effect.NONE;
            case NOT_STATED -> null;
            case TIMED_OUT, UNKNOWN -> Effect.UNKNOWN;
        };
    }
}
