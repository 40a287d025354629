import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.StreamTokenizer;

public class traffic {
    // City i has P[i] fans. Road i joins the cities S[i] and D[i]. Return the city for the arena.
    static int LocateCentre(int N, int[] P, int[] S, int[] D) {
        return 0;
    }

    // The rest reads a test from standard input, and prints your city.
    // A Scanner would be too slow for a million cities.
    static final StreamTokenizer INPUT =
        new StreamTokenizer(new BufferedReader(new InputStreamReader(System.in)));

    static int number(String what, int low, int high) throws IOException {
        boolean found = INPUT.nextToken() == StreamTokenizer.TT_NUMBER;
        if (!found || INPUT.nval != (int) INPUT.nval || INPUT.nval < low || INPUT.nval > high) {
            System.err.println("bad input: expected " + what + ", from " + low + " to " + high);
            System.exit(1);
        }
        return (int) INPUT.nval;
    }

    public static void main(String[] arguments) throws IOException {
        int cities = number("N", 1, @MAX_CITIES@);
        int[] fans = new int[cities];
        int[] sources = new int[cities - 1];
        int[] destinations = new int[cities - 1];
        for (int city = 0; city < cities; city++) {
            fans[city] = number("a city's fans", 1, @MAX_FANS@);
        }
        for (int road = 0; road < cities - 1; road++) {
            sources[road] = number("a road's first city", 0, cities - 1);
            destinations[road] = number("a road's second city", 0, cities - 1);
        }
        System.out.println(LocateCentre(cities, fans, sources, destinations));
    }
}
