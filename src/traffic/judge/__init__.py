from traffic.judge._generate import FANS, SHAPES, generate
