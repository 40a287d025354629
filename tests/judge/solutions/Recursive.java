// A right solution that needs a large stack and much of the heap.
import java.io.*;
import java.util.*;

public class Recursive {
    static final StreamTokenizer INPUT =
        new StreamTokenizer(new BufferedReader(new InputStreamReader(System.in)));
    static final List<List<Integer>> NEXT = new ArrayList<>();
    static int[] fans;
    static long total;
    static int centre = -1;

    static int read() throws IOException {
        INPUT.nextToken();
        return (int) INPUT.nval;
    }

    static long below(int city, int parent) {
        long sum = fans[city];
        for (int i = 0; i < NEXT.get(city).size(); i++)
            if (NEXT.get(city).get(i) != parent) sum += below(NEXT.get(city).get(i), city);
        if (centre < 0 && 2 * sum >= total) centre = city;
        return sum;
    }

    public static void main(String[] arguments) throws IOException {
        fans = new int[read()];
        for (int city = 0; city < fans.length; city++) {
            total += fans[city] = read();
            NEXT.add(new ArrayList<>());
        }
        for (int road = 1; road < fans.length; road++) {
            int a = read(), b = read();
            NEXT.get(a).add(b);
            NEXT.get(b).add(a);
        }
        below(0, -1);
        System.out.println(centre);
    }
}
