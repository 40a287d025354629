#include "traffic.h"
